package kernel

// Renumbered is what [Opened.Shrink] does only to a large kernel.
var Renumbered = (*Kernel).renumber
