"""A per-session queue that runs the callbacks of every browser message, in order and in full.

By default, Streamlit stops a script run as soon as the next message arrives, even before or during
its callbacks. A slow connection or a busy server bunches messages together, so clicks would be lost
or half applied. No setting prevents that, so this module monkey-patches three of Streamlit's
private methods.
"""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import RLock, local
from typing import Any
from weakref import WeakKeyDictionary, WeakValueDictionary

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequest, ScriptRequests
from streamlit.runtime.state import SafeSessionState


@dataclass
class _Inbox:
    """One session's messages whose callbacks have yet to run."""

    messages: deque[WidgetStates] = field(default_factory=deque)
    lock: RLock = field(default_factory=RLock)  # a stopped run overlaps the next for a while


_by_session: WeakKeyDictionary[AppSession, _Inbox] = WeakKeyDictionary()
_by_id: WeakValueDictionary[str, _Inbox] = WeakValueDictionary()
_this_thread = local()
_request_rerun = AppSession.request_rerun
_run_callbacks = SafeSessionState.on_script_will_rerun
_check_for_stop = ScriptRequests.on_scriptrunner_yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Run a block to its end, while the visitor's later messages wait."""
    was_uninterrupted = getattr(_this_thread, "is_uninterrupted", False)
    with (_inbox() or _Inbox()).lock:
        _this_thread.is_uninterrupted = True
        try:
            yield
        finally:
            _this_thread.is_uninterrupted = was_uninterrupted


def is_back_or_forward() -> bool:
    """Return whether the browser's Back or Forward button started this run."""
    context = get_script_run_ctx()
    return bool(context and context.is_history_navigation)


def _inbox() -> _Inbox | None:
    """Return this session's inbox, or None if its only message came before this module loaded."""
    context = get_script_run_ctx(suppress_warning=True)
    return _by_id.get(context.session_id) if context else None


def _receive(session: AppSession, message: ClientState | None) -> None:
    """Queue a message in its session's inbox, and then let Streamlit request the rerun."""
    if message is not None:
        inbox = _by_id[session.id] = _by_session.setdefault(session, _Inbox())
        inbox.messages.append(message.widget_states)
    _request_rerun(session, message)


def _handle_messages(state: SafeSessionState, own: WidgetStates | None, **options: Any) -> None:
    """Run the callbacks of every waiting message, oldest first.

    An earlier run may already have handled this run's `own` message, so that is used only when
    there is no inbox.
    """
    with uninterrupted():
        inbox = _inbox()
        if inbox is None:
            _run_callbacks(state, own, **options)
        while inbox and inbox.messages:
            _run_callbacks(state, inbox.messages.popleft(), **options)


def _check_unless_uninterrupted(requests: ScriptRequests) -> ScriptRequest | None:
    """Let Streamlit check for a request to stop or rerun, except inside `uninterrupted`."""
    return None if getattr(_this_thread, "is_uninterrupted", False) else _check_for_stop(requests)


AppSession.request_rerun = _receive  # type: ignore[method-assign, assignment]
SafeSessionState.on_script_will_rerun = _handle_messages  # type: ignore[method-assign, assignment]
ScriptRequests.on_scriptrunner_yield = _check_unless_uninterrupted  # type: ignore[method-assign, assignment]
