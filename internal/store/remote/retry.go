package remote

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/usdreach/usdreach/internal/store"
)

const (
	maxTries = 5
	// maxWait is the longest wait that a server may ask for. The hub counts requests over five minutes.
	maxWait = 6 * time.Minute
	// maxGivenUp failures in a row mean that the server is gone, and that the other files need not wait for it.
	maxGivenUp = 2 * InFlight
)

// refusal is an answer that is not the one asked for.
type refusal struct {
	status int
	header http.Header
	// advice is our own words. The server's are never shown, since they may quote a secret.
	advice string
}

func (r *refusal) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("the server answered %d %s: %s", r.status, http.StatusText(r.status), r.advice), ": ")
}

func (r *refusal) Is(target error) bool {
	return target == fs.ErrNotExist && (r.status == http.StatusNotFound || r.status == http.StatusGone)
}

// wait returns how long the server asks us to stay away.
func (r *refusal) wait() time.Duration {
	seconds := func(text string) time.Duration {
		n, _ := strconv.ParseInt(text, 10, 32)
		return time.Duration(n) * time.Second
	}
	if r.status == http.StatusTooManyRequests {
		for _, part := range strings.FieldsFunc(r.header.Get("RateLimit"), func(c rune) bool { return c == ';' || c == ',' }) {
			if value, ok := strings.CutPrefix(strings.ReplaceAll(part, " ", ""), "t="); ok {
				return seconds(value)
			}
		}
	}
	if when, err := http.ParseTime(r.header.Get("Retry-After")); err == nil {
		return time.Until(when)
	}
	return seconds(r.header.Get("Retry-After"))
}

func statusOf(err error) int {
	var r *refusal
	if errors.As(err, &r) {
		return r.status
	}
	return 0
}

// lasting is a failure that another try would not mend.
type lasting struct{ error }

func (l lasting) Unwrap() error { return l.error }

func mayPass(err error) bool {
	var (
		certificate *tls.CertificateVerificationError
		name        *net.DNSError
	)
	if status := statusOf(err); status != 0 {
		return status == http.StatusRequestTimeout || status == http.StatusTooManyRequests || status >= 500 && status != http.StatusNotImplemented
	}
	return !errors.As(err, &lasting{}) && !errors.Is(err, store.ErrChanged) && !errors.Is(err, fs.ErrNotExist) &&
		!errors.As(err, &certificate) && (!errors.As(err, &name) || !name.IsNotFound)
}

// retry calls try until it succeeds, fails for good, or has failed too often.
func (c *Client) retry(try func() error) error {
	if c.givenUp.Load() >= maxGivenUp {
		return errors.New("the server has stopped answering")
	}
	for tries := 1; ; tries++ {
		if err := c.sleep(time.Until(time.Unix(0, c.notBefore.Load()))); err != nil {
			return err
		}
		err := try()
		switch {
		case err == nil:
			c.givenUp.Store(0)
			return nil
		case c.ctx.Err() != nil:
			return c.ctx.Err()
		case !mayPass(err):
			return plain(err)
		}
		var asked time.Duration
		if r := (*refusal)(nil); errors.As(err, &r) {
			asked = r.wait()
		}
		if asked > maxWait {
			c.givenUp.Add(1)
			return fmt.Errorf("%w (it asks for a wait of %v)", err, asked.Round(time.Minute))
		} else if tries == maxTries {
			c.givenUp.Add(1)
			return fmt.Errorf("%w (tried %d times)", plain(err), tries)
		} else if asked > 0 {
			c.notBefore.Store(time.Now().Add(asked).UnixNano())
		}
		// Chance keeps the requests that failed together from returning together.
		pause := c.Backoff << (tries - 1)
		if err := c.sleep(pause/2 + rand.N(pause)); err != nil {
			return err
		}
	}
}

func (c *Client) sleep(d time.Duration) error {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-c.ctx.Done():
		}
	}
	return c.ctx.Err()
}

// plain words a failure without the URL and the ports, which are secret or differ from run to run.
func plain(err error) error {
	var (
		inURL *url.Error
		name  *net.DNSError
		onNet *net.OpError
	)
	if errors.As(err, &inURL) {
		err = inURL.Err
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the server's answer ended early")
	case errors.As(err, &name):
		return fmt.Errorf("the host %s cannot be found", name.Name)
	case errors.As(err, &onNet) && onNet.Op == "proxyconnect":
		return fmt.Errorf("the proxy cannot be reached: %w", innermost(err))
	case errors.As(err, &onNet):
		return innermost(err)
	}
	return err
}

func innermost(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// adopt sets a transport up for many small requests, and ends those on which the server falls silent.
func (c *Client) adopt(t *http.Transport) http.RoundTripper {
	t.MaxIdleConns, t.MaxIdleConnsPerHost, t.IdleConnTimeout, t.DisableCompression = 0, 2*InFlight, time.Minute, true
	t.HTTP2 = &http.HTTP2Config{SendPingTimeout: c.Silence / 2, PingTimeout: c.Silence / 2}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.transports = append(c.transports, t)
	return watchedTransport{t, c.Silence}
}

type watchedTransport struct {
	http.RoundTripper
	silence time.Duration
}

func (t watchedTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	ctx, stop := context.WithCancelCause(request.Context())
	body := &watchedBody{ctx: ctx, stop: stop, silence: t.silence}
	body.alarm = time.AfterFunc(t.silence, func() { stop(fmt.Errorf("the server said nothing for %v", t.silence)) })
	response, err := t.RoundTripper.RoundTrip(request.WithContext(ctx))
	if body.alarm.Stop(); err != nil {
		defer stop(nil)
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	body.ReadCloser, response.Body = response.Body, body
	return response, nil
}

// watchedBody counts silence only while it is read, so that a slow reader is not taken for a slow server.
type watchedBody struct {
	io.ReadCloser
	ctx     context.Context
	stop    context.CancelCauseFunc
	alarm   *time.Timer
	silence time.Duration
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.alarm.Reset(b.silence)
	n, err := b.ReadCloser.Read(p)
	if b.alarm.Stop(); err != nil && err != io.EOF {
		err = cmp.Or(context.Cause(b.ctx), err)
	}
	return n, err
}

func (b *watchedBody) Close() error {
	defer b.stop(nil)
	return b.ReadCloser.Close()
}
