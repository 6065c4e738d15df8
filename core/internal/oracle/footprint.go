package oracle

// These bound the distances that a call holds at once.
const (
	// MostInTable is for a whole table.
	MostInTable = maxTableEntries
	// MostInBatch bounds a batch of rows that stream to 32 MiB, unless one row is larger.
	MostInBatch = 1 << 22
)
