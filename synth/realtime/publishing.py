"""A kernel by which Python, which has no atomic operations, passes a count between threads."""

from dsp.native.kernel import kernel
from dsp.native.records import LONG, Record, acquire, publish, record

_COUNT = record(count=LONG)


@kernel(_COUNT, _COUNT, _COUNT)
def publish_word(target: Record, source: Record, _: Record) -> None:
    publish(target, "count", acquire(source, "count"))
