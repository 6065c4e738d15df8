package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Once holds a value that is made when a call first needs it. Unlike [sync.OnceValue],
// it keeps no failure, since that may be one caller's cancellation, and a caller that
// waits can be cancelled. The zero value is ready to use.
type Once[T any] struct {
	value atomic.Pointer[T]
	// turn has room for the one caller that is making the value.
	turn     chan struct{}
	makeTurn sync.Once
}

// Peek returns the value, or nil if it has not been made.
func (o *Once[T]) Peek() *T { return o.value.Load() }

// Set gives it its value.
func (o *Once[T]) Set(value *T) { o.value.Store(value) }

// Get returns the value. If create returns nil, the next call tries again.
func (o *Once[T]) Get(ctx context.Context, create func() (*T, error)) (*T, error) {
	if value := o.Peek(); value != nil {
		return value, nil
	}
	o.makeTurn.Do(func() { o.turn = make(chan struct{}, 1) })
	select {
	case o.turn <- struct{}{}:
		defer func() { <-o.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if value := o.Peek(); value != nil {
		return value, nil
	}
	value, err := create()
	if err != nil {
		return nil, err
	}
	o.Set(value)
	return value, nil
}
