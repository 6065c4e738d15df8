package eventjson

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/structpb"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func oneOf[Value any](random *rand.Rand, values ...Value) Value {
	return values[random.IntN(len(values))]
}

func randomValue(random *rand.Rand, field protoreflect.FieldDescriptor, empty protoreflect.Value) protoreflect.Value {
	switch field.Kind() {
	case protoreflect.MessageKind:
		fill(random, empty.Message())
		return empty
	case protoreflect.EnumKind:
		return protoreflect.ValueOf(protoreflect.EnumNumber(random.IntN(field.Enum().Values().Len() + 1)))
	case protoreflect.StringKind:
		return protoreflect.ValueOf(oneOf(random, "", "007", `a"b`, `a\b`, "<é>", "\x00\x1b\x7f\n", "\u2028"))
	case protoreflect.DoubleKind:
		return protoreflect.ValueOf(oneOf(random, 0, 1e-7, 1e-6, 1e20, 1e21, math.Inf(1), random.Float64(),
			math.Float64frombits(random.Uint64()>>2)))
	case protoreflect.BytesKind:
		return protoreflect.ValueOf([]byte(oneOf(random, "", "a\xff")))
	case protoreflect.Uint32Kind:
		return protoreflect.ValueOf(random.Uint32())
	case protoreflect.BoolKind:
		return protoreflect.ValueOf(oneOf(random, false, true))
	case protoreflect.Int64Kind:
		return protoreflect.ValueOf(int64(random.Uint64()) >> random.IntN(64))
	}
	return protoreflect.ValueOf(int32(random.Uint32()) >> random.IntN(32))
}

// fill sets every field, but only one of an event's kinds.
func fill(random *rand.Rand, message protoreflect.Message) {
	fields := message.Descriptor().Fields()
	for _, i := range random.Perm(fields.Len()) {
		field := fields.Get(i)
		if field.Message() != nil && field.Message().FullName() == "google.protobuf.Struct" {
			if random.IntN(4) == 0 {
				ids := &structpb.Struct{Fields: map[string]*structpb.Value{"vertices": structpb.NewStringValue("a")}}
				message.Set(field, protoreflect.ValueOfMessage(ids.ProtoReflect()))
			}
			continue
		}
		if !field.IsList() {
			message.Set(field, randomValue(random, field, message.NewField(field)))
			continue
		}
		list := message.Mutable(field).List()
		for range random.IntN(4) {
			list.Append(randomValue(random, field, list.NewElement()))
		}
	}
}

func parsed(t *testing.T, text []byte) (value any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber() // so that the digits must agree too
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return value
}

func TestAppendAgreesWithProtojson(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		event := oneOf[proto.Message](random, &hammockv1.CheckResponse{}, &hammockv1.DecomposeResponse{},
			&hammockv1.ChopResponse{}, &hammockv1.PartitionResponse{}, &hammockv1.ReduceResponse{})
		fill(random, event.ProtoReflect())
		want, err := protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(event)
		if err != nil {
			t.Fatal(err)
		}
		text, err := appendEvent([]byte("before\n"), event)
		line, isKept := bytes.CutPrefix(text, []byte("before\n"))
		if err != nil || !isKept || bytes.IndexByte(line, '\n') != len(line)-1 ||
			!reflect.DeepEqual(parsed(t, line), parsed(t, want)) {
			t.Fatalf("got %s (%v), want %s", text, err, want)
		}
	}
}

func TestAppendIndexAgreesWithStrconv(t *testing.T) {
	for half := range int32(10_001) { // the two halves are split independently
		for _, value := range []int32{half, half * 1e4, half*1e4 + 9999 - half, half*1e4 + half, -half} {
			got := string(appendIndex([]byte("x"), value))
			if got != "x"+strconv.Itoa(int(value)) {
				t.Fatalf("%d gives %q", value, got)
			}
		}
	}
}

func treeEvent() proto.Message {
	random, tree := rand.New(rand.NewPCG(1, 1)), &hammockv1.Tree{}
	for range 10_000 {
		tree.Vertices = append(tree.Vertices, random.Int32N(1e6))
		tree.Parents = append(tree.Parents, random.Int32N(1e6))
		tree.ParentEdges = append(tree.ParentEdges, random.Int32N(1e6))
		tree.Depths = append(tree.Depths, 1e4*random.Float64())
	}
	return &hammockv1.DecomposeResponse{Event: &hammockv1.DecomposeResponse_Tree{Tree: tree}}
}

func BenchmarkAppend(b *testing.B) {
	event := treeEvent()
	for name, write := range map[string]func([]byte, proto.Message) ([]byte, error){
		"tables": appendEvent, "protojson": appendStandard,
	} {
		b.Run(name, func(b *testing.B) {
			var line []byte
			for b.Loop() {
				line, _ = write(line[:0], event)
			}
			b.SetBytes(int64(len(line)))
		})
	}
}

func BenchmarkAppendIndex(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	indexes := make([]int32, 10_000)
	for i := range indexes {
		indexes[i] = random.Int32N(1e6)
	}
	var text []byte
	b.Run("words", func(b *testing.B) {
		for b.Loop() {
			text = text[:0]
			for _, index := range indexes {
				text = appendIndex(text, index)
			}
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			text = text[:0]
			for _, index := range indexes {
				text = strconv.AppendInt(text, int64(index), 10)
			}
		}
	})
}

// BenchmarkWriter holds the writer's goroutines against a plain loop.
func BenchmarkWriter(b *testing.B) {
	const events = 100
	event := treeEvent()
	b.Run("writer", func(b *testing.B) {
		for b.Loop() {
			w := NewWriter(func([]byte) error { return nil })
			for range events {
				_ = w.Add(event) // Wait has the error
			}
			if err := w.Wait(); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("loop", func(b *testing.B) {
		var line []byte
		for b.Loop() {
			for range events {
				line, _ = appendEvent(line[:0], event)
			}
		}
	})
}
