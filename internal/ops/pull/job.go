package pull

import (
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
)

// job is one file to download, and afterwards the outcome.
type job struct {
	file   *store.File
	listed store.Listed
	claims []simready.Claim
	// withheld is set where a manifest that may speak of the file could not be read.
	withheld bool

	downloaded int64
	// fault has no Rule once the file has arrived.
	fault rule.Finding
}

func (j *job) hasDigest() bool {
	return j.listed.SHA256 != "" || j.listed.GitBlob != "" || slices.ContainsFunc(j.claims, func(c simready.Claim) bool { return c.SHA256 != "" })
}

// key differs for each version of each file, so that a part is never continued with other bytes.
func (j *job) key() string {
	content := j.listed.SHA256 + j.listed.GitBlob
	if content == "" {
		content = j.listed.Version
	}
	return fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendf(nil, "%q %d %q", j.file.Name, j.file.Size, content)))
}

// note says that the file on disk is the server's, for as long as neither changes.
func (j *job) note(onDisk fs.FileInfo) string {
	return fmt.Sprint(j.key(), " ", onDisk.ModTime().UnixNano())
}

// run fails only where the disk does, or ctx ends. Any other failure is the job's fault.
func (j *job) run(ctx context.Context, meter *work.Meter, into *write.Downloads) error {
	for _, claim := range j.claims {
		if claim.Size >= 0 && claim.Size != j.file.Size {
			what := fmt.Sprintf("has %s on the server, but the BOM says %s", words.Count(int(j.file.Size), "byte"), words.Number(claim.Size))
			j.fault = refusal(rule.BOMSizeMismatch, j.file.Name, what, publisherHint)
			return nil
		}
	}
	old, info, err := into.Existing(j.file.Name)
	if old != nil {
		defer store.CloseReader(old)
		err = j.compare(ctx, meter, old, info, into)
	} else if err == nil {
		err = j.download(ctx, meter, into)
	}
	var reading *write.ReadError
	switch {
	case errors.As(err, &reading):
		j.fault = rule.Finding{
			Rule: rule.UnreadableFile, File: j.file.Name, Message: "cannot be downloaded: " + rule.Cause(reading.Err),
			Hint: "Run the same command again, which goes on where this one stopped.",
		}
	case err == write.ErrTaken:
		j.fault = rule.Finding{
			Rule: rule.NameCollision, File: j.file.Name, Message: "is in the folder already, but is not the server's file; it was left as it is",
			Hint: "Move it away and run the command again, or download to an empty folder.",
		}
	default:
		return err
	}
	return ctx.Err()
}

// compare returns write.ErrTaken unless a file that is there already is the one wanted.
func (j *job) compare(ctx context.Context, meter *work.Meter, old io.Reader, info fs.FileInfo, into *write.Downloads) error {
	if info.Size() != j.file.Size {
		return write.ErrTaken
	}
	if into.Noted(j.note(info)) {
		meter.BytesDone.Add(j.file.Size)
		return nil
	}
	have, want := j.newSums(), j.newSums()
	if _, err := io.Copy(have, meter.Reader(ctx, old)); err != nil {
		return &write.ReadError{Name: j.file.Name, Err: err}
	}
	if j.hasDigest() {
		if j.judge(have).Rule != nil {
			return write.ErrTaken
		}
		return nil
	}
	r, err := j.file.Open()
	if err == nil {
		defer store.CloseReader(r)
		j.downloaded, err = io.Copy(want, r)
	}
	if err != nil {
		return &write.ReadError{Name: j.file.Name, Err: err}
	} else if have.sum() != want.sum() {
		return write.ErrTaken
	}
	return nil
}

func (j *job) download(ctx context.Context, meter *work.Meter, into *write.Downloads) error {
	part, err := into.Part(j.key(), j.file.Name)
	if err != nil {
		return err
	}
	defer store.CloseReader(part)
	resumed, err := j.fill(ctx, meter, part)
	if err == nil && j.fault.Rule != nil && resumed { // the old part may be to blame
		_, err = j.fill(ctx, meter, part)
	}
	if err != nil || j.fault.Rule != nil {
		return err
	}
	info, err := part.Name()
	if err == nil && !j.hasDigest() && j.listed.Version != "" {
		into.Note(j.note(info))
	}
	return err
}

// fill completes a part and judges it. One that is wrong is emptied.
func (j *job) fill(ctx context.Context, meter *work.Meter, part *write.Part) (resumed bool, err error) {
	sums := j.newSums()
	held, err := io.Copy(sums, meter.Reader(ctx, part))
	// Only a digest or a version shows that two runs saw one file. An entry's CRC is of all of it.
	if canResume := (j.hasDigest() || j.listed.Version != "") && !j.file.Unverified(); err == nil && held > 0 && (!canResume || held > j.file.Size) {
		sums, held, err = j.newSums(), 0, part.Empty()
	}
	if err != nil {
		return false, err
	}
	rest, err := j.file.OpenFrom(held)
	if err != nil {
		return false, &write.ReadError{Name: j.file.Name, Err: err}
	}
	defer store.CloseReader(rest)
	if err := part.Fill(io.TeeReader(meter.Reader(ctx, rest), sums)); err != nil {
		return false, err
	}
	j.downloaded += j.file.Size - held
	if j.fault = j.judge(sums); j.fault.Rule != nil {
		err = part.Empty()
	}
	return held > 0, err
}

// judge holds a whole file against the server's listing, which shows harm on the way, and then against the package.
func (j *job) judge(s *sums) rule.Finding {
	got := s.sum()
	if j.listed.SHA256 != "" && got != j.listed.SHA256 || s.blob != nil && string(s.blob.Sum(nil)) != j.listed.GitBlob {
		return refusal(rule.UnreadableFile, j.file.Name, "arrived with other bytes than the server lists", "Run the same command again. If it stays so, a proxy or the server changes the file.")
	}
	for _, claim := range j.claims {
		switch {
		case claim.SHA256 == "" || claim.SHA256 == got:
		case claim.IsMetadata:
			return refusal(rule.MetadataModified, j.file.Name, "differs from the hash in the definition", publisherHint)
		default:
			return refusal(rule.BOMHashMismatch, j.file.Name, "differs from the hash in the BOM", publisherHint)
		}
	}
	return rule.Finding{}
}

// sums takes a file's SHA-256 and, where the server lists one, its id in Git.
type sums struct{ sha256, blob hash.Hash }

func (j *job) newSums() *sums {
	s := &sums{sha256: sha256.New()}
	if j.listed.GitBlob != "" {
		s.blob = sha1.New()
		s.blob.Write(fmt.Appendf(nil, "blob %d\x00", j.file.Size))
	}
	return s
}

func (s *sums) Write(p []byte) (int, error) {
	if s.blob != nil {
		s.blob.Write(p)
	}
	return s.sha256.Write(p)
}

func (s *sums) sum() string { return string(s.sha256.Sum(nil)) }
