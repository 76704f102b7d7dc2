package remote

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/internal/testpack/testserver"
)

func TestS3ListsInPages(t *testing.T) {
	files := oddNames.With()
	for i := range 1100 {
		files[fmt.Sprint("many/", i)] = ""
	}
	server := testserver.S3(t, testpack.Dir(t, files.Under("bucket/p").With(testpack.Files{"bucket/pp": ""})))
	wantDownload(t, "s3://bucket/p", files)
	if pages := len(server.Requests("list-type")); pages != 2 {
		t.Errorf("it was listed in %d requests", pages)
	}
	for _, address := range []string{"s3://bucket/none", "s3://bucket/none/", "s3://none"} {
		if _, err := download(t, address); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s gives %v", address, err)
		}
	}
	t.Setenv("AWS_SECRET_ACCESS_KEY", "secret-wrong")
	_, err := download(t, "s3://bucket/p")
	wantError(t, err, "secret is wrong")
}

func TestS3PinsTheETag(t *testing.T) {
	dir := testpack.Dir(t, testpack.Files{"bucket/other": ""})
	testserver.S3(t, dir)
	c := newClient(t, Options{})
	s, err := c.s3()
	testpack.Must(t, err)
	put(t, s, "first")
	file := fileAt(t, c, "s3://bucket/a.usd")
	put(t, s, "later")
	if data, err := file.ReadAll(9); !errors.Is(err, store.ErrChanged) {
		t.Errorf("got %q, %v", data, err)
	}
}

func put(t *testing.T, s *s3Service, content string) {
	_, err := s.api.PutObject(t.Context(), &s3.PutObjectInput{Bucket: aws.String("bucket"), Key: aws.String("a.usd"), Body: strings.NewReader(content)})
	testpack.Must(t, err)
}

// listing takes keys as name:size.
func listing(end string, keys ...string) testserver.Fault {
	var items strings.Builder
	for _, key := range keys {
		name, size, _ := strings.Cut(key, ":")
		fmt.Fprintf(&items, "<Contents><Key>%s</Key><Size>%s</Size></Contents>", name, size)
	}
	return testserver.Answer(200, "<ListBucketResult>"+items.String()+end)
}

const whole = "<IsTruncated>false</IsTruncated></ListBucketResult>"

func fakeS3(t *testing.T) *testserver.Server {
	server := testserver.Serve(t, http.NotFoundHandler())
	t.Setenv("AWS_ENDPOINT_URL", server.URL)
	return server
}

func TestS3ListingFaults(t *testing.T) {
	server := fakeS3(t)
	for _, c := range []struct {
		fault testserver.Fault
		want  string
	}{
		{listing("<IsTruncated>true</IsTruncated></ListBucketResult>", "a:0"), "has no end"},
		{listing("<IsTruncated>true</IsTruncated><NextContinuationToken>t</NextContinuationToken></ListBucketResult>"), "has no end"},
		{listing("<IsTrunc", "a:0"), "is cut off"},
		{testserver.Answer(200, ""), "whether it is whole"},
		{listing(whole, "a:0", "../x:1"), `.: the server lists "../x"`},
		{listing(whole, "d/a:0", "d//b:1"), `d: the server lists "d//b"`},
		{listing(whole, "a:1", "a/b:0"), "both a file and a folder"},
		{testserver.Answer(400, "<Error><Code>ExpiredToken</Code><Message>secret-echo</Message></Error>"), "token has expired"},
		{testserver.Answer(307, "", "Location", "/elsewhere"), "307"},
	} {
		server.Spoil(c.fault)
		_, err := download(t, "s3://bucket")
		wantError(t, err, c.want)
	}
	server.Spoil(listing(whole, "p/:0", "p/d:0", "p/d/a:0", "p/e/:0"))
	wantDownload(t, "s3://bucket/p/", testpack.Files{"d/a": ""})
}

func TestS3FindsTheRegion(t *testing.T) {
	server := fakeS3(t)
	server.Spoil(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.Contains(r.Header.Get("Authorization"), "/eu-north-1/") {
			listing(whole, "a:0")(w, r, next)
		} else {
			testserver.Answer(301, "<Error><Code>PermanentRedirect</Code></Error>", "X-Amz-Bucket-Region", "eu-north-1")(w, r, next)
		}
	})
	wantDownload(t, "s3://bucket", testpack.Files{"a": ""})
}

func TestS3TakesAProfile(t *testing.T) {
	server := fakeS3(t)
	server.Spoil(listing(whole, "a:0"))
	// The variable for all services stays, so that a profile which is passed over leads nowhere else.
	testpack.Must(t, os.WriteFile(os.Getenv("AWS_CONFIG_FILE"), []byte("[profile shop]\nregion = eu-west-3\n"), 0o600))
	t.Setenv("AWS_PROFILE", "shop")
	if wantDownload(t, "s3://bucket", testpack.Files{"a": ""}); !strings.Contains(server.Requests("")[0].Header.Get("Authorization"), "/eu-west-3/") {
		t.Error("the profile's region was not used")
	}
}

func TestS3WithoutCredentials(t *testing.T) {
	server := fakeS3(t)
	server.Spoil(testserver.Answer(403, "<Error><Code>AccessDenied</Code></Error>"))
	c := newClient(t, Options{})
	none := aws.CredentialsProviderFunc(func(context.Context) (aws.Credentials, error) { return aws.Credentials{}, errors.New("secret-echo") })
	b := &bucket{s3Service: c.s3With(aws.Config{Region: "us-east-1", BaseEndpoint: &server.URL, Credentials: none}), name: "bucket"}
	if wantError(t, c.newFolder(b).listed(), "it is not public"); server.Requests("")[0].Header.Get("Authorization") != "" {
		t.Error("the request was signed")
	}
}
