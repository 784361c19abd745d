-- A worker process is alive: it keeps what it holds or, if idle, sends a probe through its queue.
redis.call('ZADD', P .. 'replicas:' .. o.stage, now + CONSUMING_SECONDS, o.name)
if o.holding then redis.call('ZADD', P .. 'held', 'XX', now + LEASE_SECONDS, o.holding) end
if o.busy then
    redis.call('SET', P .. 'consuming:' .. o.stage, 1, 'EX', CONSUMING_SECONDS)
elseif redis.call('LLEN', P .. 'queue:' .. o.stage) == 0 then
    local probe = envelope(o.stage, 'askline.probe', o.name, micros)
    redis.call('LPUSH', P .. 'queue:' .. o.stage, probe)
end
