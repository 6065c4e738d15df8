// Package eventjson writes the service's events as lines of JSON.
//
// The text is protobuf's standard JSON, with the schema's field names and with
// default values spelled out. Tables, which are nearly all of a stream, are
// written here: protojson takes several times as long (see BenchmarkAppend).
package eventjson

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"math/bits"
	"reflect"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// appendEvent appends the event and a line break. The same event always gives
// the same text.
func appendEvent(text []byte, event proto.Message) ([]byte, error) {
	name, table := tableIn(event.ProtoReflect())
	if table != nil {
		if line, ok := appendTable(appendKey(append(text, '{'), name), table); ok {
			return append(line, "}\n"...), nil
		}
	}
	return appendStandard(text, event)
}

func appendStandard(text []byte, event proto.Message) ([]byte, error) {
	spaced, err := protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(event)
	if err != nil {
		return nil, err
	}
	// protojson varies its spaces from build to build, on purpose.
	line := bytes.NewBuffer(text)
	err = json.Compact(line, spaced)
	return append(line.Bytes(), '\n'), err
}

// tableIn returns the message that an event holds, if all its fields are lists and it comes alone.
func tableIn(event protoreflect.Message) (protoreflect.Name, protoreflect.Message) {
	kinds := event.Descriptor().Oneofs().ByName("event")
	if kinds == nil {
		return "", nil
	}
	if ids := event.Descriptor().Fields().ByName("ids"); ids != nil && event.Has(ids) {
		return "", nil
	}
	kind := event.WhichOneof(kinds)
	if kind == nil || kind.Message() == nil {
		return "", nil
	}
	for i, columns := 0, kind.Message().Fields(); i < columns.Len(); i++ {
		if !columns.Get(i).IsList() {
			return "", nil
		}
	}
	return kind.Name(), event.Get(kind).Message()
}

// appendTable reports false if it meets what only protojson can write.
func appendTable(text []byte, table protoreflect.Message) (_ []byte, ok bool) {
	text = append(text, '{')
	for i, columns := 0, table.Descriptor().Fields(); i < columns.Len(); i++ {
		text = append(appendKey(text, columns.Get(i).Name()), '[')
		text, ok = appendColumn(text, table, columns.Get(i))
		if !ok {
			return nil, false
		}
		text = append(withoutComma(text), "],"...)
	}
	return append(withoutComma(text), '}'), true
}

// appendColumn ends each value with a comma.
func appendColumn(text []byte, table protoreflect.Message, column protoreflect.FieldDescriptor) ([]byte, bool) {
	if column.Enum() != nil {
		return appendEnums(text, table.Get(column).List(), column.Enum().Values())
	}
	switch values := sliceOf(table, column).(type) {
	case []int32:
		for _, value := range values {
			text = append(appendIndex(text, value), ',')
		}
	case []int64:
		for _, value := range values {
			text = append(strconv.AppendInt(append(text, '"'), value, 10), '"', ',')
		}
	case []float64:
		for _, value := range values {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, false
			}
			text = append(appendNumber(text, value), ',')
		}
	case []string:
		for _, value := range values {
			text = append(appendString(text, value), ',')
		}
	default:
		return nil, false
	}
	return text, true
}

// sliceOf returns the generated struct's own slice, as protoreflect would box
// each value.
func sliceOf(table protoreflect.Message, column protoreflect.FieldDescriptor) any {
	for field, value := range reflect.ValueOf(table.Interface()).Elem().Fields() {
		if strings.Contains(field.Tag.Get("protobuf"), ",name="+string(column.Name())+",") {
			return value.Interface()
		}
	}
	return nil
}

func appendEnums(text []byte, list protoreflect.List, names protoreflect.EnumValueDescriptors) ([]byte, bool) {
	var value protoreflect.EnumValueDescriptor
	for i := range list.Len() {
		number := list.Get(i).Enum()
		if value == nil || value.Number() != number {
			value = names.ByNumber(number)
			if value == nil {
				return nil, false
			}
		}
		text = append(append(append(text, '"'), value.Name()...), '"', ',')
	}
	return text, true
}

// appendIndex splits a number into its eight digits within one word: first into
// halves, then each of those, and again. That is about twice as fast as strconv
// (see BenchmarkAppendIndex).
func appendIndex(text []byte, value int32) []byte {
	if value <= 0 || value >= 1e8 {
		return strconv.AppendInt(text, int64(value), 10)
	}
	word := uint64(value/1e4) | uint64(value%1e4)<<32
	high := word * 10486 >> 20 & 0x0000007f_0000007f // each half over 100
	word = high | (word-100*high)<<16
	high = word * 103 >> 10 & 0x000f_000f_000f_000f // each quarter over 10
	word = high | (word-10*high)<<8
	zeros := bits.TrailingZeros64(word) / 8
	text = binary.LittleEndian.AppendUint64(text, (word|0x30303030_30303030)>>(8*zeros))
	return text[:len(text)-zeros]
}

func appendNumber(text []byte, value float64) []byte {
	size := math.Abs(value)
	if size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
	number, _ := json.Marshal(value) // it is finite
	return append(text, number...)
}

func appendString(text []byte, value string) []byte {
	for i := range len(value) {
		c := value[i]
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(value) // no string fails
			return append(text, quoted...)
		}
	}
	return append(append(append(text, '"'), value...), '"')
}

func appendKey(text []byte, name protoreflect.Name) []byte {
	return append(append(append(text, '"'), name...), '"', ':')
}

func withoutComma(text []byte) []byte { return bytes.TrimSuffix(text, []byte{','}) }
