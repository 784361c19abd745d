-- The whole stack at one instant, as JSON, with the counters as they were about `seconds` ago.
local queues = {}
for _, stage in ipairs(QUEUES) do
    local oldest = redis.call('ZRANGE', QUEUED .. stage, 0, 0, 'WITHSCORES')[2]
    queues[stage] = {
        depth = redis.call('ZCARD', QUEUED .. stage),
        oldest_seconds = oldest and math.max(0, micros - oldest) / 1000000 or 0,
        consuming = redis.call('EXISTS', CONSUMING .. stage) == 1,
        replicas = redis.call('ZCOUNT', REPLICAS .. stage, now, '+inf'),
    }
end
local past = redis.call('LINDEX', P .. 'snapshots', math.floor(o.seconds / 2))
    or redis.call('LINDEX', P .. 'snapshots', -1)
local state = {
    queues = queues,
    in_flight = redis.call('ZCARD', P .. 'open:ask'),
    batch_backlog = batch_backlog() + redis.call('ZCARD', P .. 'open:batch'),
    failed_jobs = redis.call('ZCARD', FAILED),
}
return {cjson.encode(state), tostring(now), redis.call('HGETALL', P .. 'metrics'), past}
