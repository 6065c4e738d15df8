//go:build !linux

package netfile

func preferHugePages([]byte) {}
