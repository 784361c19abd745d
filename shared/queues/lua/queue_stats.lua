-- The whole stack at one instant, as JSON, with the counters as they were about `seconds` ago.
local queues = {}
for _, stage in ipairs(QUEUES) do
    local depth, oldest = 0, micros
    for _, list in ipairs(lists_of(stage)) do
        local first = redis.call('ZRANGE', QUEUED .. list, 0, 0, 'WITHSCORES')[2]
        depth = depth + redis.call('ZCARD', QUEUED .. list)
        oldest = math.min(oldest, tonumber(first or micros))
    end
    queues[stage] = {
        depth = depth,
        oldest_seconds = (micros - oldest) / 1000000,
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
