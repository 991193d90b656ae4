"""Turns LLVM's language into machine code for this processor, and keeps that on disk."""

import contextlib
import hashlib
import os
import threading
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numba

from apsides._engine.numba_way.foreign import C_NAMES

llvm.check_jit_execution()
llvm.initialize_native_target()
llvm.initialize_native_asmprinter()

_TRIPLE = llvm.get_process_triple()
_CPU, _FEATURES = numba.config.CPU_NAME or llvm.get_host_cpu_name(), numba.config.CPU_FEATURES
if _FEATURES is None:
    _FEATURES = llvm.get_host_cpu_features().flatten() + ",-avx" * (not numba.config.ENABLE_AVX)

# Machines that share a home folder must never run each other's code.
_MACHINE = f"{_TRIPLE} {_CPU} {_FEATURES} {llvmlite.__version__} {numba.__version__}"

_loaded: dict[str, tuple[int, object]] = {}  # each address, and the owner of its memory

# A child must not be forked while another thread is half way through compiling.
_compiling = threading.Lock()
if hasattr(os, "register_at_fork"):
    _after = _compiling.release
    os.register_at_fork(before=_compiling.acquire, after_in_parent=_after, after_in_child=_after)


def address(source: str, callback: Callable[[], Any] | None = None) -> int:
    """The function `f` of this source in LLVM's language, or else Numba's `cfunc` made from it."""
    key = hashlib.sha256(f"{_MACHINE} {source}".encode()).hexdigest()[:32]
    with _compiling:
        if key not in _loaded:
            machine = llvm.Target.from_triple(_TRIPLE).create_target_machine(
                _CPU, _FEATURES, opt=2, codemodel="jitdefault", jit=True
            )
            if (code := _read(key)) is None:
                module = _alone(callback(), machine) if callback else llvm.parse_assembly(source)
                module.triple, module.data_layout = _TRIPLE, str(machine.target_data)
                module.verify()
                _write(key, code := machine.emit_object(module))
            owner = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
            if missing := [x for x in C_NAMES if not llvm.address_of_symbol(x)]:
                raise OSError(f"this process lacks the C functions {missing}")
            owner.add_object_file(llvm.ObjectFileRef.from_data(code))
            owner.finalize_object()
            _loaded[key] = owner.get_function_address("f"), owner
        return _loaded[key][0]


def _alone(callback: Any, machine: Any) -> Any:
    """The callback as `f`, without Numba's reporting of exceptions: a later process may lack it."""
    module = llvm.parse_assembly(callback.inspect_llvm())
    module.get_function(callback.native_name).name = "f"
    for x in (*module.functions, *module.global_variables):
        if not x.is_declaration and x.name != "f":
            x.linkage = "internal"  # so that the optimiser may drop what is never reached
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=1))
    passes.getModulePassManager().run(module, passes)
    called = {x.name for x in (*module.functions, *module.global_variables) if x.is_declaration}
    if unknown := [x for x in called - {*C_NAMES} if not x.startswith("llvm.")]:
        raise OSError(f"Numba's code needs the C functions {unknown}")
    return module


# A file opens with a checksum of its name and code, and appears whole or not at all. So there is
# no index to lock, and a damaged file is simply compiled and written again. A cache that cannot
# be used at all (read-only, full, or with no home folder) only costs time.
# The checksum keeps out accidents, not people: so what another user could have written is not run.


def _path(key: str) -> Path:
    bases = (os.environ.get(x, "") for x in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"))
    # A relative path would take code from whichever folder the program was started in.
    folder = Path(next(filter(os.path.isabs, bases), None) or Path.home() / ".cache", "apsides")
    folder.mkdir(0o700, parents=True, exist_ok=True)
    if not _is_ours(folder.lstat()):
        raise PermissionError(folder)
    if _is_open(folder.stat()):
        folder.chmod(0o700)
    return folder / f"{key}.nbc"


def _is_ours(status: os.stat_result) -> bool:
    return os.name != "posix" or status.st_uid == os.geteuid()


def _is_open(status: os.stat_result) -> bool:
    """Whether others may write to it."""
    return os.name == "posix" and bool(status.st_mode & 0o022)


def _sealed(key: str, code: bytes) -> bytes:
    return hashlib.sha256(key.encode() + code).digest() + code


def _read(key: str) -> bytes | None:
    try:
        with _path(key).open("rb") as file:
            status = os.fstat(file.fileno())
            content = file.read() if _is_ours(status) and not _is_open(status) else b""
    except (OSError, RuntimeError):
        return None
    return content[32:] if content == _sealed(key, content[32:]) else None


def _write(key: str, code: bytes) -> None:
    with contextlib.suppress(OSError, RuntimeError):
        draft = _path(key).with_suffix(f".{uuid.uuid4().hex}")
        try:
            draft.touch(0o600, exist_ok=False)
            draft.write_bytes(_sealed(key, code))
            draft.replace(_path(key))
        finally:
            draft.unlink(missing_ok=True)
