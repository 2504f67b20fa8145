WINDOW: int
STREAM_BYTES: int
SLOT_BYTES: int
MOST_PARAMETERS: int
OFFSETS: dict[str, int]
SYMBOLS: dict[str, int]

def take_error(is_lost: bool) -> Exception: ...
def whereabouts(address: int, count: int) -> tuple[int | tuple[int, int], list[int]]: ...
