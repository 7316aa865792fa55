"""Where J's output goes, and where its input comes from."""

import base64
import sys


def picture_bundle(png: bytes, svg: str) -> dict[str, str]:
    """A picture in each form that a notebook might choose."""
    return {"text/plain": "<a picture from J>", "image/png": base64.b64encode(png).decode(), "image/svg+xml": svg}


class Console:
    """Python's standard streams, and the display of a notebook that is running IPython."""

    def write(self, text: str) -> None:
        print(text, end="")

    def write_error(self, text: str) -> None:
        """J writes nothing here to flush its output, as it does before it runs a command."""
        print(end="", flush=True)
        print(text, end="", file=sys.stderr)

    def read_line(self) -> str | None:
        try:
            return input()
        except EOFError:
            return None

    def shows_pictures(self) -> bool:
        ipython = sys.modules.get("IPython")
        return ipython is not None and hasattr(ipython.get_ipython(), "kernel")

    def show_picture(self, png: bytes, svg: str) -> None:
        from IPython.display import display

        display(picture_bundle(png, svg), raw=True)


current = Console()
