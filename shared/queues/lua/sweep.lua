-- Once a second, from any gateway: re-drives what has stopped moving, and tops up the batches.
-- Returns the ids of the jobs re-driven, the jobs whose deadline has passed, and the tickets owed.
local AT_ONCE, UNCLAIMED_SECONDS, SNAPSHOTS = 500, 3, 31

local function due(index, before)
    return redis.call('ZRANGEBYSCORE', index, '-inf', before, 'LIMIT', 0, AT_ONCE)
end

-- With fewer tickets than jobs in a queue, the oldest were taken, by a worker that may have died.
for _, stage in ipairs(QUEUES) do
    for _, list in ipairs(lists_of(stage, list_of(stage, 'batch'))) do
        local taken = redis.call('ZCARD', QUEUED .. list) - redis.call('LLEN', QUEUE .. list)
        local ids = redis.call('ZPOPMIN', QUEUED .. list, math.max(0, math.min(taken, AT_ONCE)))
        for i = 1, #ids, 2 do redis.call('ZADD', P .. 'held', now + UNCLAIMED_SECONDS, ids[i]) end
        redis.call('ZREMRANGEBYSCORE', REPLICAS .. list, '-inf', now)
    end
end

-- After a pause of the broker every lease has run out, and the workers need a moment to renew them.
local redriven, swept_before = {}, redis.call('EXISTS', P .. 'swept') == 1
redis.call('SET', P .. 'swept', 1, 'EX', 5)
for _, id in ipairs(due(P .. 'held', now)) do
    local r = fields(record(id), 'final', 'stage', 'lane', 'hop')
    redis.call('ZREM', P .. 'held', id)
    if not swept_before then
        redis.call('ZADD', P .. 'held', now + UNCLAIMED_SECONDS, id)
    elseif r.stage and not r.final then
        redis.call('HDEL', record(id), 'running')
        owe_ticket(id, r.hop, list_of(r.stage, r.lane), true)
        count('retries ' .. service_of(r.stage))
        table.insert(redriven, id)
    end
end

local expired = {}
for _, lane in ipairs({'ask', 'batch', 'call'}) do
    for _, id in ipairs(due(P .. 'open:' .. lane, now)) do
        local job = lane ~= 'call' and redis.call('HGET', record(id), 'accepted')
        if job then
            table.insert(expired, job)
        else
            redis.call('ZREM', P .. 'open:' .. lane, id)
            -- It will never get a ticket now, so it must not keep its place.
            if redis.call('ZREM', PARKED, id) == 1 then leave_line(id) end
        end
    end
end
redis.call('ZREMRANGEBYSCORE', FAILED, '-inf', now - FAILED_SECONDS)

redis.call('HSET', P .. 'window', 'narrow', o.narrow, 'wide', o.wide)
release_batch_questions()

if redis.call('SET', P .. 'snapped', 1, 'NX', 'PX', 1900) then
    redis.call('LPUSH', P .. 'snapshots', cjson.encode({now, redis.call('HGETALL', METRICS)}))
    redis.call('LTRIM', P .. 'snapshots', 0, SNAPSHOTS - 1)
    -- Those from before a stop would stretch the window over the whole of it.
    redis.call('EXPIRE', P .. 'snapshots', 10)
end
return {redriven, expired, redis.call('ZRANGE', OWED, 0, AT_ONCE)}
