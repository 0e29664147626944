"""The far end of `benches.compare`: times metricdim on request, in whichever Python runs it.

Pickles go both ways. A problem replaces the one before, and `None` asks for a timed run of it.
"""

import pickle
import sys
from contextlib import suppress
from functools import partial

import metricdim as md

from .measure import Result, timed
from .peers import ours


def main() -> None:
    reply: Result | str = md.__file__
    with suppress(EOFError):
        while True:
            pickle.dump(reply, sys.stdout.buffer)
            sys.stdout.buffer.flush()
            if problem := pickle.load(sys.stdin.buffer):
                instance, options = problem
                job, reply = partial(ours.solve, instance.to_networkx(), **options), "ready"
            else:
                reply = timed(job)


if __name__ == "__main__":
    main()
