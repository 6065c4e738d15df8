package oracle

import "github.com/hammock/hammock/core/internal/hierarchy"

// memoRouter remembers its walks in a hierarchy.
type memoRouter struct {
	*hierarchyRouter
	memo      *hierarchy.Memo
	distances int64
}

const (
	// A walk, which is half of a query, serves about distancesPerQuery/2 distances.
	distancesPerQuery = 16
	// memoWork is that of a distance between two vertices whose walks are known.
	memoWork = 16
)

// WithMemo returns a router for many distances among few vertices, each of which would
// take a search about so much work. That may be r itself.
func WithMemo(r Router, searchWork int64) Router {
	walker, walks := r.(*hierarchyRouter)
	if !walks || walker.farQuery > max(cheapQuery, distancesPerQuery*searchWork) {
		return r
	}
	return &memoRouter{hierarchyRouter: walker, memo: walker.weights.NewMemo()}
}

func (r *memoRouter) Distance(u, v int32) float64 {
	r.distances++
	return r.memo.Distance(u, v)
}

// Work counts each distance alike, so that it does not depend on earlier calls.
func (r *memoRouter) Work() int64 {
	return r.hierarchyRouter.Work() + r.distances*(memoWork+r.farQuery/distancesPerQuery)
}
