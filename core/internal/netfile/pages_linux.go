package netfile

import (
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages spares most of the page faults of filling a large buffer: 15 ms for Delaware.
func preferHugePages(data []byte) {
	toPage := int(-uintptr(unsafe.Pointer(unsafe.SliceData(data))) % uintptr(os.Getpagesize()))
	if toPage < len(data) {
		_ = syscall.Madvise(data[toPage:], syscall.MADV_HUGEPAGE) // it is only advice
	}
}
