"""Choosing among cells, and finding things in them. With one cell there is nothing to choose."""

import asyncio
import hashlib
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import TypeVar

import redis

from services.gateway.dispatch.broker_room import RESULT_BYTES
from services.gateway.dispatch.cell import Cell, Health
from services.gateway.settings import GatewaySettings
from shared.contracts.errors import OverloadedError
from shared.queues.broker import Broker, connect_cells
from shared.queues.cell_names import tag_of

# Cells whose waits differ by less than this are as good as each other.
SAME_WAIT_SECONDS = 0.25
LOOK_SECONDS = 0.5

Outcome = TypeVar("Outcome")


class CellAwayError(OverloadedError):
    def __init__(self, cell: Cell) -> None:
        super().__init__(
            f"The cell {cell.name!r} is away, and this request needs it. Its jobs go on when it "
            "is back. Try again later.",
            retry_after=2,
        )


class Cells:
    def __init__(self, brokers: Mapping[str, Broker], settings: GatewaySettings) -> None:
        reached, self.are_several = connect_cells(brokers), len(brokers) > 1
        self._all = [
            Cell(name, tag_of(name) if self.are_several else "", broker, settings)
            for name, broker in brokers.items()
        ]
        for cell in self._all:
            if cell.name in reached:
                reached[cell.name].close()
            else:
                cell.note_silence()

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._all)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        async with AsyncExitStack() as started:
            for cell in self._all:
                await started.enter_async_context(cell.running())
            yield

    def up(self) -> list[Cell]:
        """The cells whose brokers answer or, if none does, all of them."""
        return [cell for cell in self._all if cell.health] or self._all

    def homes_of(self, name: str) -> list[Cell]:
        """Those that are up, in an order for this name on which every gateway agrees.

        A cell that comes or goes leaves the others' order as it was (rendezvous hashing).
        """
        if not self.are_several:
            return self._all
        named = hashlib.blake2b(name.encode(errors="replace")).digest()
        return sorted(self.up(), key=lambda c: hashlib.blake2b(named + c.name.encode()).digest())

    def for_question(self, question: str, timeout_ms: int) -> list[Cell]:
        """Best first. While waits are alike, a question goes to the cell that cached it."""

        def drawbacks(cell: Cell) -> tuple[int, bool, int]:
            load = cell.admission
            is_full = load.in_flight >= load.room(timeout_ms) or not cell.room.fits(RESULT_BYTES)
            return -cell.health, is_full, int(load.in_flight * load.pace / SAME_WAIT_SECONDS)

        return sorted(self.homes_of(question), key=drawbacks)

    def for_batch(self, questions: int) -> list[Cell]:
        """The cells, ordered by how soon each would finish the batch."""

        def drawbacks(cell: Cell) -> tuple[int, float]:
            return -cell.health, (cell.batch_backlog + questions) * cell.admission.pace

        return sorted(self.up(), key=drawbacks)

    def for_service(self, service: str, name: str) -> list[Cell]:
        return sorted(self.homes_of(name), key=lambda cell: service in cell.idle_services)

    async def within(
        self, cell: Cell, work: Awaitable[Outcome], needs: Health = Health.UP
    ) -> Outcome:
        """Raises CellAwayError if the cell fails, or is below `needs` while another meets it."""
        if not self.are_several:
            return await work
        task = asyncio.ensure_future(work)
        try:
            while cell.health >= needs or all(other.health < needs for other in self._all):
                if (await asyncio.wait([task], timeout=LOOK_SECONDS))[0]:
                    return task.result()
        except (redis.ConnectionError, redis.TimeoutError):
            cell.note_silence()
        finally:
            task.cancel()
        raise CellAwayError(cell)

    async def in_first(
        self, cells: Sequence[Cell], work: Callable[[Cell], Awaitable[Outcome]]
    ) -> Outcome:
        """Do the work in the first cell that does not fail. It must be safe to do twice."""
        for cell in cells[:-1]:
            with suppress(CellAwayError, redis.OutOfMemoryError):
                return await self.within(cell, work(cell))
        return await self.within(cells[-1], work(cells[-1]))

    async def find(
        self, wanted_id: str, look: Callable[[Cell], Awaitable[Outcome | None]]
    ) -> Outcome | None:
        """In the cell that the id names, then in the rest, as an id may be older than the cells.

        If it is not found but may be in a cell that is away, this raises CellAwayError.
        """
        named = [cell for cell in self._all if wanted_id.startswith(cell.tag)]
        doubt = None
        for cell in (*named, *(cell for cell in self._all if cell not in named)):
            try:
                if (found := await self.within(cell, look(cell))) is not None:
                    return found
            except CellAwayError as error:
                doubt = error if cell in named or not named else doubt
        if doubt:
            raise doubt
        return None
