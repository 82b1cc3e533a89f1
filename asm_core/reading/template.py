"""An example file to fill in."""

_ROWS = (
    "source,target,Headphones,Running shoes,Coffee maker,Board game",
    "Customer A,Customer B,0.6,0.1,0.3,0.2",
    "Customer A,Customer C,0.5,0.2,0.3,0.1",
    "Customer B,Customer A,0.2,0.1,0.4,0.3",
    "Customer B,Customer D,0.4,0.1,0.2,0.5",
    "Customer C,Customer D,0.3,0.3,0.1,0.2",
    "Customer D,Customer E,0.1,0.4,0.3,0.2",
    "Customer E,Customer F,0.1,0.7,0.2,0.1",
    "Customer E,Customer G,0.2,0.6,0.1,0.3",
    "Customer F,Customer G,0.1,0.5,0.4,0.2",
    "Customer G,Customer H,0.2,0.2,0.6,0.4",
    "Customer H,Customer A,0.1,0.1,0.5,0.6",
    "Customer H,Customer F,0.3,0.1,0.5,0.7",
)


def template_csv() -> bytes:
    """Who influences whom, with the chance for each product, as CSV."""
    return "".join(f"{row}\r\n" for row in _ROWS).encode()
