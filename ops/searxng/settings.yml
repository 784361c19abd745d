use_default_settings: true
server:
  # It would allow four API calls an hour, and only Askline can reach this instance.
  limiter: false
search:
  formats: [html, json]
