-- Stores a value for a time, in a cache that keeps only its newest `limit` keys.
redis.call('SET', o.key, message, 'PX', o.milliseconds)
bound(o.index, o.key, o.limit)
