-- A worker process is alive: it keeps what it holds or, if idle, sends a probe through its queue.
redis.call('ZADD', REPLICAS .. o.stage, now + CONSUMING_SECONDS, o.name)
if o.holding then redis.call('ZADD', P .. 'held', 'XX', now + LEASE_SECONDS, o.holding) end
if o.busy then
    redis.call('SET', CONSUMING .. o.stage, 1, 'EX', CONSUMING_SECONDS)
elseif redis.call('LLEN', QUEUE .. o.stage) == 0 then
    local probe = envelope(o.stage, PROBE, o.name, micros)
    redis.call('LPUSH', QUEUE .. o.stage, probe)
end
