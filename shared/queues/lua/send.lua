-- Queues a message that has no record, and whose sender makes up for its loss.
redis.call('LPUSH', QUEUE .. o.list, envelope(o.list, o.task, message, micros))
