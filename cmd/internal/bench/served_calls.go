package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	client "github.com/hammock/hammock/clients/go"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// A servedProcess is "hammock serve" with its default limits and its log, and a client of it.
type servedProcess struct {
	command *exec.Cmd
	client  *client.Client
}

// startServer returns once the network is loaded.
func (b *bench) startServer(file string) (*servedProcess, error) {
	log, err := os.Create(b.path("serve.log"))
	if err != nil {
		return nil, err
	}
	defer log.Close()
	command := exec.Command(b.hammock, "serve", "--listen=127.0.0.1:0", "--network="+servedName+"="+file)
	s := &servedProcess{command: command}
	s.command.Stderr = log
	if err := s.command.Start(); err != nil {
		return nil, err
	}
	const patience, poll = 2 * time.Minute, 20 * time.Millisecond
	ready := regexp.MustCompile(`(?s)address=(\S+).*network loaded`)
	var text []byte
	for start := time.Now(); err == nil && time.Since(start) < patience; time.Sleep(poll) {
		text, err = os.ReadFile(log.Name())
		if match := ready.FindSubmatch(text); match != nil {
			if s.client, err = client.Dial(string(match[1]), client.Options{}); err == nil {
				return s, nil
			}
		}
	}
	s.stop()
	return nil, errors.Join(err, fmt.Errorf("the server did not get ready: %s", text))
}

func (s *servedProcess) stop() {
	if s.client != nil {
		_ = s.client.Close()
	}
	_ = s.command.Process.Signal(os.Interrupt) // it fails only if the server has ended
	_ = s.command.Wait()
}

// megabytes returns a figure of the server's memory. Only Linux tells it.
func (s *servedProcess) megabytes(figure string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.command.Process.Pid))
	match := regexp.MustCompile(figure + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kibibytes, _ := strconv.ParseFloat(string(match[1]), 64)
	return kibibytes * 1024 / 1e6
}

// times makes each call in turn.
func (s *servedProcess) times(jobs []client.Job, options *hammockv1.DistancesOptions) ([]time.Duration, error) {
	times := make([]time.Duration, len(jobs))
	for i, job := range jobs {
		start := time.Now()
		if _, err := s.client.DistancesJob(context.Background(), job, options); err != nil {
			return nil, err
		}
		times[i] = time.Since(start)
	}
	return times, nil
}

var smallTable = servedShape{points: 25}

func (s *servedProcess) measure(column *servedColumn, jobs *servedJobs, unit time.Duration) error {
	column.add("the server's memory, once loaded (MB)", "%.0f", s.megabytes("VmRSS"))
	for _, work := range []struct {
		name  string
		shape servedShape
		sums  []string
		calls int
	}{
		{"25 by 25, of vertices", servedShape{vertices: 25}, nil, 301},
		{"25 by 25", smallTable, nil, 301},
		{"100 by 100", servedShape{points: 100}, nil, 101},
		{"1,000 by 1,000", servedShape{points: 1000}, nil, 11},
		{"25 by 25, with ten closures", servedShape{points: 25, closures: 10}, nil, 101},
		{"100 by 100, with lengths", servedShape{points: 100}, []string{"length"}, 51},
	} {
		times, err := s.times(jobs.draw(work.shape, work.calls), &hammockv1.DistancesOptions{Sums: work.sums})
		if err != nil {
			return err
		}
		column.add(work.name+" (units)", "%.3f", ratio(median(times), unit))
	}
	if err := s.measureCallers(column, jobs); err != nil {
		return err
	}
	column.add("the server's peak memory (MB)", "%.0f", s.megabytes("VmHWM"))
	return s.measureBesideReductions(column, jobs)
}

func (s *servedProcess) measureCallers(column *servedColumn, jobs *servedJobs) error {
	const callers, callsEach = 32, 100
	var (
		group    sync.WaitGroup
		times    [callers][]time.Duration
		failures [callers]error
	)
	all, start := jobs.draw(smallTable, callers*callsEach), time.Now()
	for i := range callers {
		group.Go(func() { times[i], failures[i] = s.times(all[i*callsEach:][:callsEach], nil) })
	}
	group.Wait()
	if err := errors.Join(failures[:]...); err != nil {
		return err
	}
	column.add("25 by 25, 32 callers (calls a second)", "%.0f", float64(len(all))/time.Since(start).Seconds())
	column.add("their 99th percentile (ms)", "%.0f", milliseconds(percentile99(slices.Concat(times[:]...))))
	return nil
}

func (s *servedProcess) measureBesideReductions(column *servedColumn, jobs *servedJobs) error {
	const row, reductions, calls, endless = "25 by 25, beside two reductions (ms)", 2, 31, 1000
	ctx, cancel := context.WithCancel(context.Background())
	var group sync.WaitGroup
	defer group.Wait()
	defer cancel()
	started := make(chan error, reductions)
	options := &hammockv1.ReduceOptions{MaxDistortion: new(1.1), Effort: endless, OmitVertices: true}
	for _, job := range jobs.draw(servedShape{vertices: roadTerminals}, reductions) {
		group.Go(func() {
			var once sync.Once
			defer once.Do(func() { started <- errors.New("a reduction told of no progress") })
			for event, err := range s.client.StreamReduceJob(ctx, job, options) {
				if err != nil || event.GetProgress() != nil {
					once.Do(func() { started <- err })
				}
			}
		})
		switch err := <-started; {
		case status.Code(err) == codes.ResourceExhausted:
			column.add(row, "two do not fit")
			return nil
		case err != nil:
			return fmt.Errorf("a reduction: %w", err)
		}
	}
	times, err := s.times(jobs.draw(smallTable, calls), nil)
	if err != nil {
		return fmt.Errorf("a table beside reductions: %w", err)
	}
	column.add(row, "%.0f", milliseconds(median(times)))
	return nil
}

func percentile99(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)*99/100]
}
