"""Effects that are another effect's circuit behind knobs of their own."""

import numpy as np

from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from effects.effect import Effect


class FrontPanel:
    """Comes before `Effect` among the bases. The effect's `kernel` is that of its circuit."""

    def circuit(self) -> Effect:
        """The other effect, set as these knobs ask. Live numbers must lead to live numbers alone."""
        raise NotImplementedError

    def patch(self, setup: Setup) -> np.ndarray:
        return self.circuit().patch(setup)

    def state(self, setup: Setup) -> np.ndarray:
        return self.circuit().state(setup)

    def longest_silence_s(self) -> float:
        return self.circuit().longest_silence_s()

    def kernels(self) -> tuple[Kernel, ...]:
        return self.circuit().kernels()
