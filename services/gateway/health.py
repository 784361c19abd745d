"""Routes for operators."""

import redis
from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest

from shared.errors import UnavailableError
from shared.queues.metrics import StackCollector, queue_states


def health_routes(client: redis.Redis) -> APIRouter:
    router = APIRouter(tags=["operations"])
    registry = CollectorRegistry()
    registry.register(StackCollector(client))

    @router.get("/healthz")
    async def alive() -> dict[str, str]:
        """The gateway is running."""
        return {"status": "alive"}

    @router.get("/readyz")
    def ready() -> dict[str, str]:
        """The indexer and every stage are consuming their queues."""
        idle = [queue for queue, state in queue_states(client).items() if not state.consuming]
        if idle:
            raise UnavailableError(f"No worker is consuming: {', '.join(idle)}.")
        return {"status": "ready"}

    @router.get("/metrics", response_class=Response)
    def metrics() -> Response:
        """The whole stack's metrics, for Prometheus."""
        return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)

    return router
