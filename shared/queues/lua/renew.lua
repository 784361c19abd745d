-- Renews the leases on requests that other processes have in hand.
for _, id in ipairs(o.ids) do redis.call('ZADD', P .. 'held', 'XX', now + LEASE_SECONDS, id) end
