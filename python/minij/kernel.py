"""The Jupyter kernel. `python -m minij.kernel install` offers it to a Jupyter in another environment."""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from . import J, JError, __version__, _console, _native

try:
    from ipykernel.kernelapp import IPKernelApp
    from ipykernel.kernelbase import Kernel
    from jupyter_client.kernelspec import KernelSpecManager
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError("the minij kernel needs ipykernel: pip install ipykernel", name=missing.name) from None

Reply = dict[str, Any]


class NotebookConsole(_console.Console):
    """ipykernel has put its own standard streams in place, which gather text and send it to the notebook."""

    def __init__(self, kernel: "MinijKernel") -> None:
        self.kernel = kernel

    def write(self, text: str) -> None:
        if not self.kernel.is_silent:
            super().write(text)

    def read_line(self) -> str | None:
        return str(self.kernel.raw_input()) if self.kernel._allow_stdin else None

    def shows_pictures(self) -> bool:
        return True

    def show_picture(self, png: bytes, svg: str) -> None:
        self.kernel.publish("display_data", data=_console.picture_bundle(png, svg), metadata={})


class MinijKernel(Kernel):
    implementation = "minij"
    implementation_version = __version__
    banner = f"minij {__version__}. Type help '' for the vocabulary."
    language_info = {
        "name": "J",
        "version": "9.7",
        "mimetype": "text/x-j",
        "file_extension": ".ijs",
        "pygments_lexer": "j",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.j = J()
        self.is_silent = False
        _console.current = NotebookConsole(self)

    def publish(self, kind: str, **content: Any) -> None:
        """Sends a message after all the text that came before it."""
        sys.stdout.flush()
        sys.stderr.flush()
        if not self.is_silent:
            self.send_response(self.iopub_socket, kind, content)

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: object = None,
        allow_stdin: bool = False,
        **_: object,
    ) -> Reply:
        self.is_silent = silent
        self._allow_stdin = allow_stdin
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "set_parent"):
                stream.set_parent(self.get_parent("shell"))
        try:
            result = self.j._run_cell(code)
        except JError as error:
            return self.fail(error.kind, str(error), error.coloured)
        except KeyboardInterrupt:
            return self.fail("attention interrupt", "", "  \x1b[31m×\x1b[0m attention interrupt")
        except MemoryError:
            return self.fail("out of memory", "", "  \x1b[31m×\x1b[0m out of memory")
        if result:
            data = {"text/plain": result.removesuffix("\n")}
            self.publish("execute_result", execution_count=self.execution_count, data=data, metadata={})
        return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}

    def fail(self, kind: str, report: str, coloured: str) -> Reply:
        error = {"ename": kind, "evalue": report, "traceback": coloured.splitlines()}
        self.publish("error", **error)
        return {"status": "error", "execution_count": self.execution_count, **error}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        replaced, matches = self.j._complete(code[:cursor_pos])
        start = cursor_pos - len(replaced)
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()) -> Reply:
        word = _native.word_at(code[:cursor_pos].rpartition("\n")[2], code[cursor_pos:].partition("\n")[0])
        try:
            data = {"text/plain": self.j.fn("help_z_")(word)} if word else {}
        except JError:
            data = {}
        return {"status": "ok", "found": bool(data), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        return {"status": "incomplete", "indent": "  "} if _native.is_unfinished(code) else {"status": "complete"}


def install() -> str:
    """Registers this environment's kernel for the user, and returns the folder that it went to."""
    command = [sys.executable, "-m", "minij.kernel", "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as folder:
        specification = {"argv": command, "display_name": "J (minij)", "language": "J"}
        Path(folder, "kernel.json").write_text(json.dumps(specification, indent=2))
        return KernelSpecManager().install_kernel_spec(folder, "minij", user=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["install"]:
        print(f"Installed the minij kernel in {install()}")
    else:
        IPKernelApp.launch_instance(kernel_class=MinijKernel)
