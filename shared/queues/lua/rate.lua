-- Takes the next turn under a rate limit, by the server's clock, unless it is over `max_wait` away.
-- Returns the wait either way. All times are in microseconds.
local key = P .. o.name
local free_at = math.max(micros, tonumber(redis.call('GET', key)) or 0)
local wait = math.max(0, free_at - micros - (o.burst - 1) * o.interval)
if wait <= o.max_wait then
    local taken = free_at + o.interval
    redis.call('SET', key, digits(taken), 'PX', math.ceil((taken - micros) / 1000))
elseif o.counter then
    count(o.counter)
end
return wait
