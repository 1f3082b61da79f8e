"""The plumbing of a polarsearch strategy in Python. You need not change it.

It needs grpcio and protobuf, and strategy.binpb beside it: the compiled
protocol, which `search plugin new` writes.
"""
import hmac
import json
import os
import random
import signal
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Callable, Dict, List, Optional, Union

try:
    import grpc
    from google.protobuf import (  # type: ignore[import]
        descriptor_pool, message_factory)
except ImportError as missing:
    sys.exit(f"{missing}: run `{sys.executable} -m pip install grpcio "
             "protobuf`, or on Debian install python3-grpcio and "
             "python3-protobuf and use /usr/bin/python3")

MAX_MESSAGE = 1 << 30
MAX_POINTS = 10**6  # The offers of a planned round hold at most this many.
KINDS = {int: "integer", float: "real", bool: "flag", str: "text"}
# These tasks differ from the others only in what their points stand for.
KNOWN = ["odd_n", "custom", "blocks", "named_frames"]

# {"frame": index, "points": [a list of points for each group]}
Candidate = Dict[str, Any]
Value = Union[int, float, bool, str]


def _load_messages() -> Any:
    """Return the protocol's message classes, as attributes of one object."""
    pool: Any = descriptor_pool.DescriptorPool()
    compiled = Path(__file__).with_name("strategy.binpb")
    pool.AddSerializedFile(compiled.read_bytes())

    # Old and new releases of protobuf make a class in different ways.
    factory: Any = message_factory
    if hasattr(factory, "GetMessageClass"):
        make = factory.GetMessageClass
    else:
        make = factory.MessageFactory(pool).GetPrototype

    types = pool.FindFileByName("strategy.proto").message_types_by_name
    return SimpleNamespace(**{name: make(types[name]) for name in types})


messages = _load_messages()


@dataclass
class Param:
    """A parameter that a config can set. Its default fixes its type."""
    name: str
    default: Value
    help: str = ""
    least: Optional[Value] = None
    most: Optional[Value] = None


def _wrap(value: Optional[Value]) -> Any:
    if value is None:
        return None
    return messages.Value(**{KINDS[type(value)]: value})


def _points(group: Any) -> List[int]:
    """Return the points of a group, which come in two forms."""
    bits = range(8 * len(group.bitset))
    packed = [p for p in bits if (group.bitset[p // 8] >> (p % 8)) & 1]
    return packed + list(group.indices)


class Round:
    """One walker's turn. What is printed is shown to the user."""

    def __init__(self, request: Any, params: List[Param],
                 task: Any = None) -> None:
        self.task = request.task if task is None else task
        self.steps: int = request.steps  # An offer counts as a step.
        self.best: int = request.best
        self.exhausted = False  # Set it when nothing is left to try.

        self.params: Dict[str, Any] = {p.name: p.default for p in params}
        for name, value in request.task.params.items():
            self.params[name] = getattr(value, value.WhichOneof("kind"))

        self.start: Optional[Candidate] = None
        if request.HasField("start"):
            points = [_points(group) for group in request.start.groups]
            self.start = {"frame": request.start.frame, "points": points}

        saved = json.loads(request.state or "{}")
        self.state: Dict[str, Any] = saved.get("state", {})
        self.random = random.Random(saved.get("seed", request.seed))
        # This pairs each of the last round's offers with the host's verdict.
        self.verdicts = list(zip(saved.get("offers", []), request.verdicts))
        self._offers: List[Candidate] = []

    def random_candidate(self) -> Candidate:
        """Draw a frame, and then one of its members."""
        frame = self.random.randrange(len(self.task.frames))
        points = [self.random.sample(range(group.size), group.flips)
                  for group in self.task.frames[frame].groups]
        return {"frame": frame, "points": points}

    def offer(self, candidate: Candidate) -> None:
        """Send a candidate. Its verdict comes with the next round."""
        self._offers.append(candidate)

    def steps_taken(self) -> int:
        """Return the number of offers so far, which the user is shown."""
        return len(self._offers)

    def reply(self) -> Any:
        """Return the message that ends the round."""
        # A fresh seed takes less room than the state of the random source.
        saved = {"state": self.state, "offers": self._offers,
                 "seed": self.random.getrandbits(64)}
        reply = messages.RoundReply(
            state=json.dumps(saved).encode(), steps=self.steps_taken(),
            exhausted=self.exhausted)
        for offer in self._offers:
            candidate = reply.candidates.add(frame=offer["frame"])
            for points in offer["points"]:
                candidate.groups.add(indices=points)
        return reply


@dataclass
class Strategy:
    """A strategy, whose function `play` plays one round of one walker."""
    name: str
    version: str
    play: Callable[[Round], None]
    summary: str = ""
    steps: int = 200  # A round has these, unless the config sets others.
    params: List[Param] = field(default_factory=list)
    families: List[str] = field(default_factory=list)  # None stands for all.
    # The further requirements that `play` steers to, such as "resiliency".
    knows: List[str] = field(default_factory=list)
    _running: Optional[Round] = field(default=None, init=False, repr=False)
    # This is the last task that came with its frames.
    _task: Any = field(default=None, init=False, repr=False)

    def describe(self, _request: Any) -> Any:
        params = [messages.Param(name=p.name, help=p.help,
                                 default_value=_wrap(p.default),
                                 least=_wrap(p.least), most=_wrap(p.most))
                  for p in self.params]
        return messages.Description(
            name=self.name, version=self.version, summary=self.summary,
            families=self.families, params=params,
            knows=KNOWN + self.knows, reports_progress=True)

    def prepare(self, task: Any) -> Any:
        self._task = task

        # Every offer is kept in the state, so large candidates come in fewer.
        points = max(sum(g.flips for g in f.groups) for f in task.frames)
        offers_that_fit = MAX_POINTS // points
        return messages.Plan(steps=max(1, min(self.steps, offers_that_fit)))

    def round(self, request: Any) -> Any:
        # The host sends the frames only to a process that asks for them.
        if request.task.frames or not request.task.frames_name:
            self._task = request.task
        elif not self._task or (
                self._task.frames_name != request.task.frames_name):
            return messages.RoundReply(needs_tables=True)

        r = Round(request, self.params, self._task)
        self._running = r
        try:
            self.play(r)
        finally:
            self._running = None
        return r.reply()

    def progress(self, _request: Any) -> Any:
        """Tell the host, on another thread, how far the round is."""
        r = self._running
        return messages.StepsReply(steps=r.steps_taken() if r else 0)


def _handler(method: Callable[[Any], Any], request: Any) -> Any:
    def call(message: Any, context: Any) -> Any:
        try:
            return method(message).SerializeToString()
        except Exception as error:
            traceback.print_exc()
            context.abort(grpc.StatusCode.UNKNOWN, repr(error))
    return grpc.unary_unary_rpc_method_handler(call, request.FromString)


class _HostOnly(grpc.ServerInterceptor):  # type: ignore[misc]
    """Refuses callers without the host's token: any user can reach a port."""

    def __init__(self, token: str) -> None:
        self._token = token.encode()

    def intercept_service(self, proceed: Any, call: Any) -> Any:
        sent = dict(call.invocation_metadata).get("polarsearch-token", "")
        if hmac.compare_digest(sent.encode(), self._token):
            return proceed(call)
        return grpc.unary_unary_rpc_method_handler(self._refuse)

    @staticmethod
    def _refuse(_request: bytes, context: Any) -> None:
        context.abort(grpc.StatusCode.UNAUTHENTICATED,
                      "only the host may call this plugin")


def _new_server(strategy: Strategy, done: threading.Event) -> Any:
    """Return a server for the strategy, which sets done when told to end."""
    def shutdown(_request: bytes, _context: Any) -> bytes:
        done.set()
        return b""

    # An older host gives no token.
    token = os.environ.get("POLARSEARCH_TOKEN")
    server = grpc.server(
        ThreadPoolExecutor(2),
        interceptors=[_HostOnly(token)] if token else [],
        options=[("grpc.max_receive_message_length", MAX_MESSAGE)])
    server.add_generic_rpc_handlers((
        grpc.method_handlers_generic_handler("polarsearch.v1.Strategy", {
            "Describe": _handler(strategy.describe, messages.DescribeRequest),
            "Prepare": _handler(strategy.prepare, messages.Task),
            "Round": _handler(strategy.round, messages.RoundRequest)}),
        grpc.method_handlers_generic_handler("polarsearch.v1.Progress", {
            "Steps": _handler(strategy.progress, messages.StepsRequest)}),
        grpc.method_handlers_generic_handler("plugin.GRPCController", {
            "Shutdown": grpc.unary_unary_rpc_method_handler(shutdown)})))
    return server


def _listen(server: Any) -> str:
    """Give the server an address, and return it as the handshake has it."""
    folder = os.environ.get("PLUGIN_UNIX_SOCKET_DIR")
    if os.name == "nt" or not folder:
        port = server.add_insecure_port("127.0.0.1:0")
        return f"tcp|127.0.0.1:{port}"
    path = os.path.join(folder, "socket")
    server.add_insecure_port("unix:" + path)
    return "unix|" + path


def _exit_with_host() -> None:
    # The host holds standard input open for as long as it lives.
    while os.read(0, 4096):
        pass
    os._exit(1)


def serve(strategy: Strategy) -> None:
    """Serve the host that started this process, until it is done."""
    if os.environ.get("POLARSEARCH_PLUGIN") != "strategy":
        sys.exit("This is a strategy for polarsearch. Name it in a config, or "
                 f"test it with: search plugin check python3 {sys.argv[0]}")

    # A scheduler signals every process of a job. The host ends its plugins.
    for name in ("SIGINT", "SIGTERM", "SIGUSR1"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)

    done = threading.Event()
    server = _new_server(strategy, done)
    address = _listen(server)
    server.start()
    print(f"1|1|{address}|grpc", flush=True)
    sys.stdout = sys.stderr

    threading.Thread(target=_exit_with_host, daemon=True).start()
    done.wait()
    server.stop(0.05).wait()
