package content

import "github.com/usdreach/usdreach/internal/store"

func ends(file *store.File, head, tail []byte) (h, t []byte, err error) {
	r, err := file.OpenAt()
	if err != nil {
		return nil, nil, err
	}
	defer store.CloseReader(r)
	h = head[:min(int64(len(head)), file.Size)]
	if n, err := r.ReadAt(h, 0); n < len(h) {
		return nil, nil, err
	}
	if tail == nil || int64(len(h)) == file.Size {
		return h, h[len(h)-min(len(h), len(tail)):], nil
	}
	if n, err := r.ReadAt(tail, file.Size-int64(len(tail))); n < len(tail) {
		return nil, nil, err
	}
	return h, tail, nil
}
