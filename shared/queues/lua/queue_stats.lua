-- The whole stack at one instant, as JSON, with the counters as they were about `seconds` ago.
local queues = {}
for _, stage in ipairs(QUEUES) do
    local depth, oldest, consuming, waiting = 0, micros, true, {}
    for _, list in ipairs(lists_of(stage)) do
        table.insert(waiting, QUEUED .. list)
        consuming = consuming and redis.call('EXISTS', CONSUMING .. list) == 1
    end
    -- Only a service with side queues has parked calls.
    if #waiting > 1 then table.insert(waiting, PARKED) end
    for _, index in ipairs(waiting) do
        depth = depth + redis.call('ZCARD', index)
        local first = redis.call('ZRANGE', index, 0, 0, 'WITHSCORES')[2]
        oldest = math.min(oldest, tonumber(first or micros))
    end
    queues[stage] = {
        depth = depth,
        batch_depth = redis.call('ZCARD', QUEUED .. list_of(stage, 'batch')),
        oldest_seconds = (micros - oldest) / 1000000,
        consuming = consuming,
        replicas = redis.call('ZCOUNT', REPLICAS .. stage, now, '+inf'),
    }
end
local past = redis.call('LINDEX', P .. 'snapshots', math.floor(o.seconds / 2))
    or redis.call('LINDEX', P .. 'snapshots', -1)
local unbegun = batch_backlog()
local state = {
    queues = queues,
    unbegun = unbegun,
    in_flight = redis.call('ZCARD', P .. 'open:ask'),
    batch_backlog = unbegun + redis.call('ZCARD', P .. 'open:batch'),
    failed_jobs = redis.call('ZCARD', FAILED),
}
return {cjson.encode(state), tostring(now), redis.call('HGETALL', METRICS), past}
