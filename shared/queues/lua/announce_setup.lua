-- Notes the digest of a worker's code, settings and models. `setups` has, for each stage, those
-- of its living workers, and keeps the last ones while it has none.
local living = P .. 'setups:' .. o.stage
redis.call('ZADD', living, now + CONSUMING_SECONDS, o.setup)
redis.call('ZREMRANGEBYSCORE', living, '-inf', now)
local setups = redis.call('ZRANGE', living, 0, -1)
table.sort(setups)
redis.call('HSET', P .. 'setups', o.stage, table.concat(setups, ','))
