import signal

import pytest

from benchmarks import postgres_programs as programs
from benchmarks.postgres_servers import postgres_cluster


@pytest.mark.skipif(not programs.find_postgres(), reason=programs.NO_POSTGRES)
@pytest.mark.skipif(not programs.find_pgbouncer(), reason=programs.NO_PGBOUNCER)
def test_servers_stop_though_begun_by_a_background_job_that_ignores_sigquit():
    before = signal.signal(signal.SIGQUIT, signal.SIG_IGN)
    try:
        with postgres_cluster() as cluster:
            cluster.add_bouncer()
            assert [server.is_running for server in cluster.servers] == [True, True]
    finally:
        signal.signal(signal.SIGQUIT, before)
    assert [server.is_running for server in cluster.servers] == [False, False]
