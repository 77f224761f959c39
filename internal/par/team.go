package par

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Team runs many short loops in a row. [For] starts goroutines and wakes
// threads for each loop, which takes tens of microseconds; a team's workers
// spin briefly between loops instead, so a loop of ten microseconds still gains.
//
// The goroutine that made the team is worker 0 and must be the only caller.
type Team struct {
	ctx     context.Context
	workers int
	helpers errgroup.Group
	started bool

	job      atomic.Pointer[teamJob]
	sleepers atomic.Int32
	lock     sync.Mutex
	posted   sync.Cond
}

type teamJob struct {
	tasks      int64
	do         func(worker, task int) // nil dismisses the helpers
	next, done atomic.Int64
	err        atomic.Pointer[error]
}

// Waiting workers poll spinBurst times between yields, and sleep after
// spinBursts yields: some hundreds of microseconds in all.
const spinBurst, spinBursts = 2048, 256

// NewTeam returns a team of [Workers] workers. Close it after use.
func NewTeam(ctx context.Context) *Team {
	t := &Team{ctx: ctx, workers: Workers()}
	t.posted.L = &t.lock
	return t
}

// NewSoloTeam returns a team of the caller alone, for work that is already one
// task of a parallel loop.
func NewSoloTeam(ctx context.Context) *Team { return &Team{ctx: ctx, workers: 1} }

// For is like the package's [For].
func (t *Team) For(tasks int, do func(worker, task int)) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	job := &teamJob{tasks: int64(tasks), do: do}
	if tasks > 1 && t.workers > 1 {
		t.post(job)
	}
	job.work(t.ctx, 0)
	// Only claimed tasks are waited for, so a helper that is asleep or has no
	// core delays nobody.
	for spins := 1; job.done.Load() < job.tasks; spins++ {
		if spins%spinBurst == 0 {
			runtime.Gosched()
		}
	}
	if err := job.err.Load(); err != nil {
		return *err
	}
	return nil
}

// Range is like the package's [Range].
func (t *Team) Range(n, size int, do func(worker, lo, hi int)) error {
	return t.For(Blocks(n, size), func(worker, task int) {
		do(worker, task*size, min(n, (task+1)*size))
	})
}

// Close dismisses the workers and waits for them.
func (t *Team) Close() {
	if t.started {
		t.post(&teamJob{})
		_ = t.helpers.Wait() // helpers report through their job
	}
}

func (t *Team) post(job *teamJob) {
	t.job.Store(job)
	if !t.started {
		t.started = true
		for worker := 1; worker < t.workers; worker++ {
			t.helpers.Go(func() error {
				for job := t.await(nil); job.do != nil; job = t.await(job) {
					job.work(t.ctx, worker)
				}
				return nil
			})
		}
	}
	if t.sleepers.Load() > 0 {
		t.lock.Lock()
		t.posted.Broadcast()
		t.lock.Unlock()
	}
}

// await returns the first job that is newer than last.
func (t *Team) await(last *teamJob) *teamJob {
	for range spinBursts {
		for range spinBurst {
			if job := t.job.Load(); job != last {
				return job
			}
		}
		runtime.Gosched()
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	t.sleepers.Add(1)
	defer t.sleepers.Add(-1)
	for t.job.Load() == last {
		t.posted.Wait()
	}
	return t.job.Load()
}

// work claims and runs tasks until none is left. After a failure it claims the
// rest without running them, so that the count of done tasks still completes.
func (j *teamJob) work(ctx context.Context, worker int) {
	claimed := int64(0)
	err := Guard(func() error {
		for task := j.next.Add(1) - 1; task < j.tasks; task = j.next.Add(1) - 1 {
			claimed++
			if err := ctx.Err(); err != nil {
				return err
			}
			j.do(worker, int(task))
		}
		return nil
	})
	if err != nil {
		j.fail(err)
		claimed += max(0, j.tasks-j.next.Swap(j.tasks))
	}
	j.done.Add(claimed)
}

func (j *teamJob) fail(err error) { j.err.CompareAndSwap(nil, &err) }
