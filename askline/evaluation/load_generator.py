"""Putting load on a gateway, with a client light enough to share its machine."""

import asyncio
import gc
import json
import random
import time
from collections import Counter
from collections.abc import AsyncIterator, Iterable, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import aiohttp

Body = Mapping[str, Any]
UNREACHED = 0


@dataclass(frozen=True)
class Sample:
    """`began` is seconds into the run. `status` is HTTP's, or `UNREACHED`."""

    began: float
    milliseconds: float
    status: int
    body: dict[str, Any]

    @property
    def ended(self) -> float:
        return self.began + self.milliseconds / 1000

    @property
    def refused(self) -> bool:
        return self.status in (429, 503) and "id" not in self.body


class Load:
    """Its clock starts when it is made."""

    def __init__(self, session: aiohttp.ClientSession, url: str) -> None:
        self._session = session
        self._url = url.rstrip("/")
        self._zero = time.monotonic()

    def now(self) -> float:
        return time.monotonic() - self._zero

    def during(self, seconds: float, questions: Iterable[Body]) -> Iterator[Body]:
        end = self.now() + seconds
        return takewhile(lambda _: self.now() < end, questions)

    async def send(
        self,
        path: str,
        body: object = None,
        due: float | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Sample:
        """A POST, or without a body a GET. It is timed from when it was `due`, if it is late."""
        began, method = self.now() if due is None else due, "GET" if body is None else "POST"
        try:
            async with self._session.request(
                method, self._url + path, json=body, headers=headers, allow_redirects=False
            ) as response:
                status, reply = response.status, json.loads(await response.read())
        except (aiohttp.ClientError, TimeoutError, ValueError) as error:
            status, reply = UNREACHED, {"detail": str(error) or type(error).__name__}
        return Sample(began, 1000 * (self.now() - began), status, reply)

    async def open_loop(
        self, questions: Iterator[Body], rate: float, seconds: float, seed: int = 0
    ) -> list[Sample]:
        """Questions arrive at random at the given rate, however the stack is doing."""
        rng, due = random.Random(seed), self.now()
        end, asked = due + seconds, []
        while (due := due + rng.expovariate(rate)) < end and (body := next(questions, None)):
            await asyncio.sleep(due - self.now())
            asked.append(asyncio.create_task(self.send("/v1/ask", body, min(due, self.now()))))
        return list(await asyncio.gather(*asked))

    async def closed_loop(self, questions: Iterable[Body], at_once: int) -> list[Sample]:
        """Each answer lets the next question go. Samples are in the questions' order."""
        samples: dict[int, Sample] = {}
        numbered = enumerate(questions)

        async def keep_asking() -> None:
            for number, body in numbered:
                samples[number] = await self.send("/v1/ask", body)

        await asyncio.gather(*(keep_asking() for _ in range(at_once)))
        return [samples[number] for number in sorted(samples)]


@asynccontextmanager
async def loading(url: str, key: str | None = None) -> AsyncIterator[Load]:
    async with aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(limit=0),
        headers={"Authorization": f"Bearer {key}"} if key else {},
        timeout=aiohttp.ClientTimeout(total=3700, sock_connect=10),
    ) as session:
        # The client's own pauses for collection would be counted against the stack.
        gc.disable()
        try:
            yield Load(session, url)
        finally:
            gc.enable()


def quantile(values: Iterable[float], share: float) -> float:
    ordered = sorted(values)
    return ordered[min(len(ordered) - 1, int(share * len(ordered)))] if ordered else 0.0


def per_second(samples: Sequence[Sample]) -> float:
    """Answers, over the time from the first question to the last reply."""
    span = max(s.ended for s in samples) - min(s.began for s in samples)
    return sum(sample.status == 200 for sample in samples) / span


def summarize(samples: Sequence[Sample]) -> dict[str, float]:
    times = [sample.milliseconds for sample in samples if sample.status == 200]
    outcomes = Counter(
        "answered" if s.status == 200 else "refused" if s.refused else "failed" for s in samples
    )
    return {
        "sent": len(samples),
        **{name: outcomes[name] for name in ("answered", "refused", "failed")},
        "per_second": round(per_second(samples), 1),
        **{f"p{p}_ms": round(quantile(times, p / 100), 1) for p in (50, 95, 99)},
    }


def by_stage(samples: Sequence[Sample]) -> dict[str, dict[str, float]]:
    timings = [sample.body.get("timings_ms", {}) for sample in samples]
    figures: dict[str, dict[str, float]] = {}
    for stage in dict.fromkeys(stage for timing in timings for stage in timing):
        turns = [timing[stage] for timing in timings if stage in timing]
        figures[stage] = {
            f"{phase}_p{p}_ms": quantile((turn[phase] for turn in turns), p / 100)
            for phase in ("wait", "run")
            for p in (50, 95)
        }
        figures[stage]["run_mean_ms"] = round(sum(turn["run"] for turn in turns) / len(turns), 2)
    return figures
