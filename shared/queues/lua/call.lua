-- Queues a request that one service answers by itself.
if redis.call('EXISTS', record(o.id)) == 0 then
    open_record(o.id, message, o.stage, 'call', o.deadline, o.keep)
    listen(o.id, o.channel)
end
