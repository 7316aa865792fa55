class JError(Exception):
    """An error in J. Its text is the report that the console would give."""

    __module__ = "minij"

    def __init__(self, report: str, kind: str = "", coloured: str = "", status: int | None = None) -> None:
        super().__init__(report)
        self.kind = kind
        """J's class, such as `length error`, or else `exit`."""
        self.coloured = coloured or report
        """The report in a terminal's colours."""
        self.status = status
        """The number that was given to `exit`."""
        self.output = ""
        """What `J.run` had printed before the error."""
