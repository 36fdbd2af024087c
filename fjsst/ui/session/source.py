"""Where an instance came from, which is what a link needs to make it again."""

from dataclasses import dataclass

from fjsst.io import GeneratorSettings, add_random_setups, generate, load_sample
from fjsst.model import Instance


@dataclass(frozen=True)
class Source:
    """A sample or generator settings; with neither, the visitor's own file or edit."""

    sample: str | None = None
    generator: GeneratorSettings | None = None
    setups_seed: int | None = None  # of the paper's random setups, where they were added
    plain: bool = False  # without the rules that the paper's model lacks

    @property
    def own(self) -> bool:
        return self.sample is None and self.generator is None

    def build(self, own: Instance | None = None) -> Instance:
        """The instance described. `own` is the visitor's, before any random setups."""
        if self.sample is not None:
            instance = load_sample(self.sample)
        elif self.generator is not None:
            instance = generate(self.generator)
        else:
            assert own is not None
            instance = own
        if self.plain and instance.planning_features:
            instance = instance.plain().replace(name=f"{instance.name} (plain copy)".strip())
        if self.setups_seed is None:
            return instance
        return add_random_setups(instance, seed=self.setups_seed)
