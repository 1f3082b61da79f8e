"""A hill climber for polarsearch. It works on every family.

It does no mathematics: it sends batches of neighbours, and the host's verdicts
on them come with the next round.
"""
from polarsearch import Candidate, Param, Round, Strategy, serve

MAX_CANDIDATES = 4096  # The host takes no more in one round.


def play(r: Round) -> None:
    """Move to the best of the last batch, and offer the next batch."""
    # r.state is a dict that is saved as JSON, along with r.random.
    state = r.state
    for candidate, verdict in r.verdicts:
        score = [verdict.nonlinearity, -verdict.peak_count]
        if not verdict.refusal and score >= state.get("score", [0, 0]):
            state["score"] = score
            state["at"] = candidate

    for _ in range(min(r.steps, MAX_CANDIDATES)):
        if "at" in state:
            r.offer(neighbour(r, state["at"], r.params["swaps"]))
        else:
            r.offer(r.start or r.random_candidate())


def neighbour(r: Round, candidate: Candidate, swaps: int) -> Candidate:
    """A copy of the candidate, with some of its points swapped for others."""
    frame = candidate["frame"]
    points = [list(group) for group in candidate["points"]]
    groups = r.task.frames[frame].groups
    # A start may have other numbers of points than the groups' flips.
    movable = [g for g, it in enumerate(groups)
               if 0 < len(points[g]) < it.size]
    if not movable:
        return {"frame": frame, "points": points}

    for _ in range(swaps):
        g = r.random.choice(movable)
        point = r.random.randrange(groups[g].size)
        while point in points[g]:
            point = r.random.randrange(groups[g].size)
        place = r.random.randrange(len(points[g]))
        points[g][place] = point
    return {"frame": frame, "points": points}


STRATEGY = Strategy(
    name="hillclimb",
    version="1",  # Change it whenever the search changes.
    summary="moves to the best of each batch of neighbours",
    params=[Param("swaps", 1, "swaps that make a neighbour", least=1)],
    steps=200,
    play=play,
    knows=["invariant"],  # In that family a start has any number of points.
)

if __name__ == "__main__":
    serve(STRATEGY)
