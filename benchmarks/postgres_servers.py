"""A PostgreSQL primary, its synchronous replica and PgBouncer, on loopback, to be killed."""

import secrets
import signal
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import psutil
import psycopg

from benchmarks import postgres_programs as programs
from benchmarks.waiting import wait_for

_wait_for = partial(wait_for, despite=psycopg.OperationalError)
USER = "askline"


class Server:
    """A process on a port of its own. `url` names a database on it."""

    def __init__(self, folder: Path, password: str) -> None:
        self.folder, self.password = folder, password
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.command: list[str] = []
        # Not one that a shell's background job ignores, since the server would inherit that.
        self.stop_signal = signal.SIGKILL
        self.process: subprocess.Popen[bytes] | None = None

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://{USER}:{self.password}@127.0.0.1:{self.port}/{database}"

    def sql(self, statement: str, database: str = "postgres") -> list[tuple[Any, ...]]:
        with psycopg.connect(self.url(database), autocommit=True, connect_timeout=5) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def start(self) -> None:
        log = self.folder.with_suffix(".log")
        with log.open("ab") as file:
            user = programs.unprivileged()
            self.process = subprocess.Popen(self.command, stdout=file, stderr=file, **user)
        _wait_for(lambda: not self.is_running or self.sql("SELECT 1"))
        if not self.is_running:
            raise RuntimeError(f"{self.command[0]} did not start:\n{log.read_text()}")

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def send(self, number: int) -> list[psutil.Process]:
        """A signal to all of its processes, such as SIGSTOP for a server that hangs."""
        if not (self.process and self.is_running):
            return []
        family = [first := psutil.Process(self.process.pid), *first.children()]
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(number)
        return family

    def kill(self, number: int = signal.SIGKILL) -> None:
        self.send(signal.SIGCONT)
        self.send(number)
        if self.process:
            self.process.wait()


class Cluster:
    """`primary` runs from the start. The others are added as they are wanted."""

    primary: Server
    replica: Server
    bouncer: Server

    def __init__(self, folder: Path, found: Path) -> None:
        self._folder, self._password = folder, secrets.token_hex(12)
        self._programs = programs.within_reach(found, folder / "programs")
        self.servers: list[Server] = []

    def add_primary(self) -> None:
        self.primary = self._server()
        password = self._private("password", self._password)
        options = ["--no-sync", "--no-locale", "-E", "UTF8", "-A", "scram-sha-256", "-U", USER]
        self._run("initdb", *options, f"--pwfile={password}", "-D", self.primary.folder)
        self._start_postgres(self.primary)

    def add_replica(self) -> None:
        """From then on, a commit waits until the replica has it."""
        self.replica = self._server()
        options = ["--write-recovery-conf", "--checkpoint=fast", "--no-sync"]
        self._run("pg_basebackup", *options, "-d", self.primary.url(), "-D", self.replica.folder)
        self._start_postgres(self.replica)
        self.wait_for_replicas("*")
        synchronous = "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'"
        _wait_for(lambda: self.primary.sql(synchronous))

    def add_bouncer(self) -> None:
        """In transaction mode. Its databases are `postgres`, on the primary, and `replica`."""
        self.bouncer = self._server()
        self.bouncer.command = [str(programs.find_pgbouncer()), str(self._configure_bouncer())]
        self.bouncer.start()

    def wait_for_replicas(self, names: str) -> None:
        """With no names, commits go on without a replica, as a failover manager would let them."""
        self.primary.sql(f"ALTER SYSTEM SET synchronous_standby_names = '{names}'")
        self.primary.sql("SELECT pg_reload_conf()")

    def promote(self) -> None:
        """The replica becomes the primary, with no replica of its own, and PgBouncer is told."""
        self.primary, self.replica = self.replica, self.primary
        self.wait_for_replicas("")
        self.primary.sql("SELECT pg_promote()")
        if hasattr(self, "bouncer"):
            self._configure_bouncer()
            self.bouncer.send(signal.SIGHUP)

    def _server(self) -> Server:
        self.servers.append(Server(self._folder / f"server{len(self.servers)}", self._password))
        return self.servers[-1]

    def _start_postgres(self, server: Server) -> None:
        options = {
            "port": server.port,
            "listen_addresses": "127.0.0.1",
            "unix_socket_directories": "",
            # It survives being killed but not a power cut, and is quicker.
            "fsync": False,
            # These files go with the folder, even after a kill.
            "dynamic_shared_memory_type": "mmap",
            "wal_keep_size": "256MB",
            "wal_retrieve_retry_interval": "200ms",
            "hot_standby_feedback": True,
        }
        flags = [f"--{name}={value}" for name, value in options.items()]
        server.command = [str(self._programs / "postgres"), "-D", str(server.folder), *flags]
        # PostgreSQL always handles this one, and gives back its shared memory.
        server.stop_signal = signal.SIGQUIT
        server.start()

    def _configure_bouncer(self) -> Path:
        users = self._private("users", f'"{USER}" "{self._password}"')
        replica = getattr(self, "replica", self.primary)
        lines = [
            "[databases]",
            f"postgres = host=127.0.0.1 port={self.primary.port}",
            f"replica = host=127.0.0.1 port={replica.port} dbname=postgres",
            "[pgbouncer]",
            f"listen_addr = 127.0.0.1\nlisten_port = {self.bouncer.port}\nunix_socket_dir =",
            f"auth_type = scram-sha-256\nauth_file = {users}",
            "pool_mode = transaction\ndefault_pool_size = 8\nserver_login_retry = 1",
            # Each transaction gets another session, so that relying on one shows.
            "server_round_robin = 1",
        ]
        return self._private("pgbouncer.ini", "\n".join(lines))

    def _private(self, name: str, content: str) -> Path:
        (path := self._folder / name).write_text(content + "\n")
        programs.hand_over(path)
        return path

    def _run(self, program: str, *arguments: str | Path) -> None:
        command = [self._programs / program, *arguments]
        ended = subprocess.run(command, capture_output=True, text=True, **programs.unprivileged())
        if ended.returncode:
            raise RuntimeError(f"{program} failed:\n{ended.stderr}")


@contextmanager
def postgres_cluster() -> Iterator[Cluster]:
    if not (found := programs.find_postgres()):
        raise RuntimeError(programs.NO_POSTGRES)
    with tempfile.TemporaryDirectory(prefix="askline-postgres-") as folder:
        programs.hand_over(Path(folder))
        cluster = Cluster(Path(folder), found)
        try:
            cluster.add_primary()
            yield cluster
        finally:
            for server in reversed(cluster.servers):
                server.kill(server.stop_signal)
