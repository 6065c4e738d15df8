// Package layers has no code. Its test holds the module's imports to the table in layers.txt,
// and each package to a size that one reader can take in.
package layers
