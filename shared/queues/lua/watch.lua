-- A job as its reader may see it: accepted, final, stage and trail. Nothing for anyone else.
-- With a channel, the job's every move is announced there.
local key = record(o.id)
if redis.call('HEXISTS', key, 'reader:' .. o.owner) == 0 then return false end
local watchers = redis.call('HGET', key, 'watchers') or ''
if o.channel and not watchers:find(o.channel, 1, true) then
    redis.call('HSET', key, 'watchers', watchers .. ' ' .. o.channel)
    listen(o.id, o.channel)
end
return redis.call('HMGET', key, 'accepted', 'final', 'stage', 'trail')
