-- Ends a stage's turn in one step: counts it, then queues the job for the next stage or ends it.
-- ARGV[3], if given, is the outcome as the cache will serve it, less its id.
-- Returns the tickets owed, to a batch's next questions or to the next call in a line.
local key = record(o.id)
local r = fields(key, 'final', 'hop', 'stage', 'lane', 'trail', 'watchers', 'fingerprint',
    'setups', 'cache_seconds', 'cache_entries')
if r.final or tonumber(r.hop) ~= o.hop then return end
for _, name in ipairs(o.counts) do count(name) end
for name, seconds in pairs(o.sums) do redis.call('HINCRBYFLOAT', METRICS, name, seconds) end
redis.call('HSET', key, 'trail', (r.trail or '') .. o.trail .. '\n')
-- The answer is filed under the set-ups that were running when it was asked, so it must be theirs.
if r.fingerprint and not (r.setups and o.setup and r.setups:find(o.setup, 1, true)) then
    redis.call('HDEL', key, 'fingerprint')
    r.fingerprint = nil
end
if not o.following then
    finish(o.id, message, o.status, o.code)
    if ARGV[3] and r.fingerprint and tonumber(r.cache_seconds) > 0 then
        local entry = P .. 'cache:' .. r.fingerprint .. ':' .. o.versions
        redis.call('SET', entry, ARGV[3], 'EX', r.cache_seconds)
        bound(P .. 'cached', entry, tonumber(r.cache_entries))
    end
    return owed
end
redis.call('ZREM', P .. 'held', o.id)
redis.call('ZREM', QUEUED .. list_of(r.stage, r.lane), o.id)
redis.call('HDEL', key, 'running', 'tries')
redis.call('HSET', key, 'body', message, 'stage', o.following, 'hop', o.hop + 1,
    'sent', digits(micros))
push_ticket(o.id, list_of(o.following, r.lane), o.ticket)
announce(r.watchers, o.id)
