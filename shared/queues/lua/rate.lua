-- A token bucket by the server's clock. Returns 0, or the microseconds until there is a token.
local key, interval = P .. 'rate:' .. o.owner, 1000000 / o.per_second
local free_at = math.max(micros, tonumber(redis.call('GET', key)) or 0)
local wait = free_at - micros - (o.burst - 1) * interval
if wait > 0 then
    count('refusals rate_limit')
    return math.ceil(wait)
end
local taken = free_at + interval
redis.call('SET', key, digits(taken), 'PX', math.ceil((taken - micros) / 1000))
return 0
