"""A bar on standard error for a wait of several steps. Where that is no terminal, each step gets a line."""

import contextlib
from collections.abc import Callable, Iterator

from floodfreq.waiting import line_hidden


@contextlib.contextmanager
def progress_bar(title: str, steps: int) -> Iterator[Callable[[str], None]]:
    """Yields the function to call with the name of each step as it begins."""
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    is_live = console.is_terminal or console.is_jupyter
    columns = bars.SpinnerColumn(), bars.BarColumn(), bars.TimeElapsedColumn(), bars.TextColumn("{task.description}")
    display = bars.Progress(*columns, console=console, transient=True, disable=not is_live, redirect_stdout=False)
    task = display.add_task("", total=steps)
    begun = 0

    def announce(step: str) -> None:
        nonlocal begun
        display.update(task, completed=begun, description=step)
        begun += 1
        if not is_live:
            console.print(f"  {begun}/{steps} {step}")

    with line_hidden():
        console.print(title)
        with display:
            yield announce
