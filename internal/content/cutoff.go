package content

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// longestRemoteCheck is the most that is downloaded to settle a doubt.
const longestRemoteCheck = 256 << 10

// cutOff reports a PNG or JPEG that lacks its end. A tail without the closing mark is not yet proof, since cameras and
// editors append data of any length; only such a file is read through. An empty tail was not read.
func cutOff(file *store.File, actual kind, tail []byte) (rule.Finding, bool) {
	var reachEnd func(*bufio.Reader) error
	switch {
	case len(tail) == 0:
	case actual == png && !bytes.Contains(tail, []byte("\x00\x00\x00\x00IEND")):
		reachEnd = reachPNGEnd
	// An embedded thumbnail has the same mark, so it counts only at the very end.
	case actual == jpeg && !bytes.HasSuffix(bytes.TrimRight(tail, "\x00\r\n"), []byte("\xff\xd9")):
		reachEnd = reachJPEGEnd
	}
	if reachEnd == nil {
		return rule.Finding{}, false
	}
	if file.Size > longestRemoteCheck && file.Outermost().Tree.Remote {
		f := wrong(file, "is "+actual.named()+" picture that seems to be cut off", "Download it and check it again, to be sure.")
		f.Mild = true
		return f, true
	}
	r, err := file.Open()
	if err == nil {
		defer store.CloseReader(r)
		err = reachEnd(bufio.NewReaderSize(r, 64<<10))
	}
	switch err {
	case nil:
		return rule.Finding{}, false
	case io.EOF, io.ErrUnexpectedEOF:
		return wrong(file, "is "+actual.named()+" picture that is cut off", "A copy or a download stopped early. Copy the file again."), true
	}
	return rule.Unreadable(file.Path, err), true
}

func reachPNGEnd(r *bufio.Reader) error {
	const signatureBytes, checksumBytes = 8, 4
	var header [8]byte
	for skip := int64(signatureBytes); string(header[4:]) != "IEND"; skip = int64(binary.BigEndian.Uint32(header[:])) + checksumBytes {
		if _, err := io.CopyN(io.Discard, r, skip); err != nil {
			return err
		}
		// Zeros stand where a download had reserved room.
		if _, err := io.ReadFull(r, header[:]); err != nil || header[4] == 0 {
			return orEOF(err)
		}
	}
	return nil
}

func orEOF(err error) error {
	if err == nil {
		return io.EOF
	}
	return err
}

// reachJPEGEnd goes from marker to marker, past the segments, which may hold thumbnails.
func reachJPEGEnd(r *bufio.Reader) error {
	const sign, firstRestart, end = 0xff, 0xd0, 0xd9
	for {
		if _, err := r.ReadSlice(sign); err == bufio.ErrBufferFull {
			continue
		} else if err != nil {
			return err
		}
		next, err := r.Peek(3)
		switch {
		case len(next) > 0 && next[0] == end:
			return nil
		case err != nil && len(next) < 2:
			return err
		case next[0] <= 1, next[0] == sign, firstRestart <= next[0] && next[0] < end: // these have no length
		case err != nil:
			return err
		default:
			if _, err := r.Discard(1 + int(binary.BigEndian.Uint16(next[1:]))); err != nil {
				return err
			}
		}
	}
}
