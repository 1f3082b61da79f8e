// Package queue is a priority queue. It gives container/heap a typed face.
package queue

import "container/heap"

// A Queue holds items so that the least is quick to find. An item's place in the order
// must not change while it is in the queue.
type Queue[T any] struct{ heap items[T] }

// New returns an empty queue. compare is negative if a goes before b, as for slices.SortFunc.
func New[T any](compare func(a, b T) int) *Queue[T] {
	return &Queue[T]{heap: items[T]{compare: compare}}
}

// Len returns the number of items.
func (q *Queue[T]) Len() int { return q.heap.Len() }

// Push adds an item.
func (q *Queue[T]) Push(item T) { heap.Push(&q.heap, item) }

// First returns the least item. The queue must not be empty.
func (q *Queue[T]) First() T { return q.heap.list[0] }

// Pop removes the least item, and returns it. The queue must not be empty.
func (q *Queue[T]) Pop() T { return heap.Pop(&q.heap).(T) }

// items implements heap.Interface.
type items[T any] struct {
	list    []T
	compare func(a, b T) int
}

func (h *items[T]) Len() int           { return len(h.list) }
func (h *items[T]) Less(i, j int) bool { return h.compare(h.list[i], h.list[j]) < 0 }
func (h *items[T]) Swap(i, j int)      { h.list[i], h.list[j] = h.list[j], h.list[i] }
func (h *items[T]) Push(item any)      { h.list = append(h.list, item.(T)) }

func (h *items[T]) Pop() any {
	last := h.list[len(h.list)-1]
	h.list = h.list[:len(h.list)-1]
	return last
}
