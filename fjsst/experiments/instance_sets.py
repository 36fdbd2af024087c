"""The instances of an experiment: from files and folders, from the cache, or our samples."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from fjsst.experiments.fetch import cached_set
from fjsst.io.generator import add_random_setups
from fjsst.io.loader import File, load
from fjsst.io.messages import counted, listed, located
from fjsst.io.samples import load_sample
from fjsst.model import InputError, Instance
from fjsst.model.memory import holding

BENCHMARK_SAMPLES = ("slots-10x6", "long-setups-20x5", "flexible-20x15", "families-50x10")


@dataclass(frozen=True)
class InstanceSet:
    """`subject` is a sentence on where the instances come from; `notes` say what was assumed."""

    subject: str
    instances: dict[str, Instance]
    notes: tuple[str, ...] = ()

    @property
    def memory_bytes(self) -> int:
        return sum(instance.memory_bytes for instance in self.instances.values())

    @property
    def lacks_setups(self) -> bool:
        return any(instance.setups is None for instance in self.instances.values())

    def with_paper_setups(self, seed: int = 0) -> "InstanceSet":
        """Instances without setups get the paper's; the others keep their own."""
        if not self.lacks_setups:
            return self
        instances, taken = dict(self.instances), self.memory_bytes
        for name, instance in self.instances.items():
            if not instance.setups:
                taken -= instance.memory_bytes
                with located(name), holding(taken):
                    instances[name] = add_random_setups(instance, seed=seed)
                taken += instances[name].memory_bytes
        mixed = any(instance.setups for instance in self.instances.values())
        added = (
            f"{'Where there were none, setups' if mixed else 'Setups'} between jobs are drawn for "
            f"each machine, uniform on 1..10, from seed {seed}."
        )
        return replace(self, subject=f"{self.subject} {added}", instances=instances)


def sample_set() -> InstanceSet:
    subject = "Samples that come with fjsst, not the paper's instances."
    return InstanceSet(subject, {name: load_sample(name) for name in BENCHMARK_SAMPLES})


def brandimarte_set() -> InstanceSet | None:
    """None until they have been fetched."""
    files = cached_set("brandimarte")
    return replace(read_set(files), subject="Brandimarte's Mk01 to Mk10.") if files else None


def read_set(sources: Sequence[Path | File]) -> InstanceSet:
    """A file that is named must be an instance. In a folder, others are left out with a note."""
    found: list[tuple[str, Instance]] = []
    notes: list[str] = []
    for source in sources:
        folder = source if isinstance(source, Path) and _is_folder(source) else None
        before = len(found)
        for file in _files_in(folder) if folder else [source]:
            try:
                with holding(sum(instance.memory_bytes for _, instance in found)):
                    reading = load(file)
            except InputError as error:
                if not folder:
                    raise
                notes.append(f"Left out {error}")
            else:
                found.append((file.name, reading.instance))
                notes += [f"{file.name}: {note}" for note in reading.notes]
        if len(found) == before:
            raise InputError(f"{folder}: No file in this folder can be read as an instance.")
    names = _distinct_names(name for name, _ in found)
    subject = f"{counted(len(found), 'instance')} from {listed(map(_title, sources))}."
    instances = {name: instance for name, (_, instance) in zip(names, found, strict=True)}
    return InstanceSet(subject, instances, tuple(notes))


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:  # loading it will name the cause
        return False


def _files_in(folder: Path) -> list[Path]:
    try:
        return sorted(f for f in folder.iterdir() if f.is_file() and not f.name.startswith("."))
    except OSError as error:
        raise InputError(f"{folder}: The folder cannot be opened: {error.strerror}.") from None


def _title(source: Path | File) -> str:
    return source.resolve().name if isinstance(source, Path) else source.name


def _distinct_names(file_names: Iterable[str]) -> list[str]:
    """Without extensions, and numbered where two would be the same."""
    taken: Counter[str] = Counter()
    names: dict[str, None] = {}
    for file_name in file_names:
        name = stem = PurePath(file_name).stem
        while name in names:
            taken[stem] += 1
            name = f"{stem} ({taken[stem] + 1})"
        names[name] = None
    return list(names)
