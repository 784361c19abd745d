-- Adds the turns that the stages have finished since the last call, and their backlogs, to the
-- current step of the history. Every gateway calls it. They share `last`, so a turn counts once.
local TOO_SOON_SECONDS, GAP_SECONDS = 0.9, 10
local last = o.prefix .. 'last'
local elapsed = now - (tonumber(redis.call('HGET', last, 'at')) or 0)
if elapsed >= 0 and elapsed < TOO_SOON_SECONDS then return end

local function run_counts(key)
    local flat, found = redis.call('HGETALL', key), {}
    for i = 1, #flat, 2 do
        if flat[i]:find('^run ') and not flat[i]:find(' sum$') then
            found[flat[i]] = tonumber(flat[i + 1])
        end
    end
    return found
end

local counts, before = run_counts(METRICS), run_counts(last)
for name, earlier in pairs(before) do
    -- Counters only grow, so these were reset, and all that they hold now is new.
    if (counts[name] or 0) < earlier then
        redis.call('DEL', last)
        before = {}
        break
    end
end

-- Nobody knows when the work in a gap was done, and adding it to this step would draw a spike.
local is_after_gap = elapsed < 0 or elapsed > GAP_SECONDS
local step = o.prefix .. digits(now - now % o.step_seconds)
redis.call('HSET', last, 'at', now)
redis.call('EXPIRE', last, o.keep_seconds)
for name, total in pairs(counts) do
    if total ~= before[name] then
        redis.call('HSET', last, name, digits(total))
        local grown = digits(total - (before[name] or 0))
        if not is_after_gap then redis.call('HINCRBY', step, name, grown) end
    end
end
if is_after_gap then return end

redis.call('HINCRBYFLOAT', step, 'seconds', elapsed)
for stage, backlog in pairs(o.backlogs) do
    if backlog > (tonumber(redis.call('HGET', step, 'backlog ' .. stage)) or 0) then
        redis.call('HSET', step, 'backlog ' .. stage, backlog)
    end
end
redis.call('EXPIRE', step, o.keep_seconds)
