"""Jobs on Redis and Celery."""
