package upload

import (
	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
)

// codec is there for safety, not speed.
// It is gRPC's own, but hands a job its requests undecoded. The job can then
// count their bytes and reserve memory first, and can call a garbled message
// the caller's fault, where gRPC calls it an internal error.
type codec struct{ encoding.CodecV2 }

// Codec returns the codec that a server needs for [Receive].
func Codec() encoding.CodecV2 { return codec{encoding.GetCodecV2(grpcproto.Name)} }

// rawMessage is a request after decompression. Its receiver frees the buffer.
type rawMessage struct{ mem.Buffer }

func (c codec) Unmarshal(data mem.BufferSlice, message any) error {
	if raw, ok := message.(*rawMessage); ok {
		raw.Buffer = data.MaterializeToBuffer(mem.DefaultBufferPool())
		return nil
	}
	return c.CodecV2.Unmarshal(data, message)
}

// nesting names, by their numbers, the fields of a message that hold lists of messages or strings.
type nesting map[protowire.Number]nesting

var requestNesting = nesting{
	1: {8: nil, 9: nil}, // the graph, with its details and its turns
	2: nil,              // the options
	4: nil,              // the minor
}

// decodingBytes bounds the memory that it takes to decode a request. Its length
// is no guide: an empty edge is 2 bytes long, and over 100 when decoded.
func decodingBytes(request []byte) int64 {
	// These are upper bounds, so they err towards refusing a message that would fit.
	const perByte, perField = 6, 144
	return perByte*int64(len(request)) + perField*countFields(request, requestNesting)
}

// countFields counts a message's fields, and those of the nested messages
// given. It stops where the decoder will.
func countFields(message []byte, nested nesting) (count int64) {
	for ; len(message) > 0; count++ {
		number, kind, tagBytes := protowire.ConsumeTag(message)
		if tagBytes < 0 {
			break
		}
		message = message[tagBytes:]
		valueBytes := protowire.ConsumeFieldValue(number, kind, message)
		if valueBytes < 0 {
			break
		}
		if inner, listed := nested[number]; listed && kind == protowire.BytesType {
			value, _ := protowire.ConsumeBytes(message)
			count += countFields(value, inner)
		}
		message = message[valueBytes:]
	}
	return count
}
