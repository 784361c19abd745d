-- Offers a failure as the outcome, and returns the outcome that stands.
return finish(o.id, message, 'failed', o.code)
