"""Where a batch runs: on this machine's threads, or on a Dask cluster."""

from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit

from fjsst.model import InputError, MissingExtraError
from fjsst.solvers.settings import available_cores

CONNECT_SECONDS = 5.0


class Cluster(NamedTuple):
    """The arguments of `run_batch` that say where it runs. None stands for the local default."""

    executor: Executor | None
    workers: int | None
    cores: int | None


@contextmanager
def open_cluster(address: str | None = None, workers: int | None = None) -> Iterator[Cluster]:
    """The Dask cluster whose scheduler is at `address`, or without one this machine."""
    if not address:
        yield Cluster(None, workers, None)
        return
    try:
        from distributed import Client, Security
        from distributed.comm import get_address_host_port
    except ImportError:
        raise MissingExtraError.naming("distributed", "dask") from None
    if (
        address.startswith(("tls:", "wss:"))
        and not Security().get_connection_args("client")["ssl_context"]
    ):
        raise InputError(f"{address} needs certificates. Name them in Dask's configuration.")
    try:
        get_address_host_port(address)  # a Client made with a malformed one hangs on closing
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, NotImplementedError):
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Start one with `dask scheduler`, and give "
            "its address in the form tcp://HOST:PORT."
        ) from None
    with client:
        threads = client.nthreads()
        if not threads:
            raise InputError(
                f"The Dask cluster at {address} has no workers. Start one: dask worker {address}"
            )
        try:
            client.run_on_scheduler(available_cores)  # it unpickles each run to hand it on
            cores = client.run(available_cores)
        except ImportError as error:
            raise InputError(
                f"Install fjsst on Dask's scheduler and on every worker: {error}."
            ) from None
        executor = client.get_executor(pure=False)
        yield Cluster(executor, workers or sum(threads.values()), unshared_cores(threads, cores))


def unshared_cores(threads: Mapping[str, int], cores: Mapping[str, int]) -> int:
    """How many runs can be under way with a core each, wherever Dask puts them.

    Both arguments are by worker address. Workers on one host share its cores.
    """
    host_threads: Counter[str | None] = Counter()
    host_cores = {}
    for worker in threads.keys() & cores.keys():
        host = urlsplit(worker).hostname
        host_threads[host] += threads[worker]
        host_cores[host] = cores[worker]
    crowded = [host_cores[host] for host, count in host_threads.items() if count > host_cores[host]]
    return min(crowded, default=host_threads.total())
