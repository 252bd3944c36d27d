"""The takes of one preset. Each is played when a check first asks for it, and shared with the others."""

from functools import cached_property

from benchmarks.bank.takes import HOLD_S, SOFT_VELOCITY, Player

SHORT_HOLD_S = 1.5
LONGEST_TAIL_S = 12


class Audition:
    def __init__(self, file, role):
        self.player, self.role = Player(file), role
        self.key = role.keys[1]

    @cached_property
    def middle(self):
        return self.player.take(self.key, tail_s=LONGEST_TAIL_S)

    @cached_property
    def range(self):
        """The low, the middle and the high key."""
        low, high = (self.player.take(key, tail_s=LONGEST_TAIL_S) for key in self.role.keys[::2])
        return low, self.middle, high

    @cached_property
    def soft(self):
        return self.player.take(self.key, SOFT_VELOCITY, SHORT_HOLD_S)

    @cached_property
    def hard(self):
        return self.player.take(self.key, 127, SHORT_HOLD_S, LONGEST_TAIL_S)

    @property
    def whole_notes(self):
        return *self.range, self.hard

    def after(self, *messages, hold_s=HOLD_S, is_mpe=False):
        return self.player.take(self.key, hold_s=hold_s, before=messages, is_mpe=is_mpe).held
