"""How much the readers take. docs/importing.md states the same figures."""

MB = 2**20

DOCUMENT_CHARACTERS = 16 * MB  # also the longest line, and the longest cell
PAGE_BYTES = 32 * MB  # a saved web page
TERM_CHARACTERS = 1000
SYNONYMS = 100  # on each side of an entry, since every one pairs with every other
# A file may unpack to this many times its size, after an allowance for small, repetitive ones.
EXPANSION = 200
EXPANSION_ALLOWANCE = 32 * MB
HELD_ROWS = 2_000_000  # of a dictionary, a term list, or two files aligned line by line
# Of streamed rows or segments: how many a file is judged by, and how many are stored at once.
BATCH_ROWS = 50_000
BATCH_CHARACTERS = 8 * MB
ARCHIVE_DEPTH = 3
ARCHIVE_MEMBERS = 200_000
XML_DEPTH = 200
XML_ENTRY_ELEMENTS = 200_000
PDF_PAGES = 10_000
BAD_LINES_IN_A_ROW = 1000
