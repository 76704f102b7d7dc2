package remote

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync/atomic"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
	"github.com/aws/smithy-go/logging"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/usdreach/usdreach/internal/store"
)

// s3Service is S3, or what AWS_ENDPOINT_URL names, with the credentials that AWS's own tools would find.
type s3Service struct {
	client    *Client
	api       *s3.Client
	anonymous bool
}

func (c *Client) newS3() (*s3Service, error) {
	settings, err := config.LoadDefaultConfig(c.ctx, config.WithLogger(logging.Nop{}), config.WithDefaultRegion("us-east-1"))
	if err != nil {
		return nil, fmt.Errorf("the AWS settings cannot be read: %w", err)
	}
	return c.s3With(settings), nil
}

func (c *Client) s3With(settings aws.Config) *s3Service {
	s := &s3Service{client: c}
	// A public bucket needs no credentials.
	if _, err := settings.Credentials.Retrieve(c.ctx); err != nil {
		s.anonymous, settings.Credentials = true, aws.AnonymousCredentials{}
	}
	built, ok := settings.HTTPClient.(*awshttp.BuildableClient) // it holds AWS_CA_BUNDLE
	if !ok {
		built = awshttp.NewBuildableClient()
	}
	s.api = s3.NewFromConfig(settings, func(o *s3.Options) {
		o.HTTPClient, o.Retryer = onlyOnce{c.adopt(built.GetTransport())}, aws.NopRetryer{}
		o.UsePathStyle, o.ResponseChecksumValidation = o.BaseEndpoint != nil, aws.ResponseChecksumValidationWhenRequired
	})
	return s
}

// onlyOnce follows no redirect, so that a signed request goes nowhere else.
type onlyOnce struct{ http.RoundTripper }

func (t onlyOnce) Do(r *http.Request) (*http.Response, error) { return t.RoundTrip(r) }

// bucket is the keys that start with a prefix.
type bucket struct {
	*s3Service
	name, prefix string
	// region is set once the server has said that the bucket lies in another than ours.
	region atomic.Pointer[string]
}

func (c *Client) openBucket(address string) (store.Remote, string, error) {
	name, key, _ := strings.Cut(address, "/")
	if name == "" || strings.ContainsAny(name, "@?#:") {
		return nil, "", &AddressError{"an address on S3 is s3://BUCKET[/PREFIX], with credentials where AWS's tools look for them"}
	}
	s, err := c.s3()
	if err != nil {
		return nil, "", err
	}
	b := &bucket{s3Service: s, name: name, prefix: key}
	f := c.newFolder(b)
	if key != "" && !strings.HasSuffix(key, "/") {
		var head *s3.HeadObjectOutput
		err := c.retry(func() error {
			return b.call(func(in func(*s3.Options)) (err error) {
				head, err = s.api.HeadObject(c.ctx, &s3.HeadObjectInput{Bucket: &name, Key: &key}, in)
				return err
			})
		})
		// An empty object may mark a folder, and a missing one is forbidden to some who may list.
		if err == nil && (aws.ToInt64(head.ContentLength) > 0 || path.Ext(key) != "") {
			b.prefix, key = path.Split(key)
			return f, key, f.add(&object{name: key, size: aws.ToInt64(head.ContentLength), version: aws.ToString(head.ETag)})
		} else if err != nil && mayPass(err) {
			return nil, "", err
		}
		b.prefix += "/"
	}
	return f, ".", f.listed()
}

// call makes one try in the bucket's region, and words its failure.
func (b *bucket) call(try func(in func(*s3.Options)) error) error {
	var used string
	in := func(o *s3.Options) {
		if region := b.region.Load(); region != nil {
			o.Region = *region
		}
		used = o.Region
	}
	err := b.explain(try(in))
	if refused := (*refusal)(nil); errors.As(err, &refused) {
		if region := refused.header.Get("X-Amz-Bucket-Region"); region != "" && region != used {
			b.region.Store(&region)
			return b.explain(try(in))
		}
	}
	return err
}

func (b *bucket) explain(err error) error {
	var (
		answered *smithyhttp.ResponseError
		unsent   *smithyhttp.RequestSendError
		coded    smithy.APIError
	)
	switch {
	case err == nil:
		return nil
	case errors.As(err, &unsent):
		return unsent.Err
	case !errors.As(err, &answered) || answered.HTTPStatusCode() == 0:
		return lasting{innermost(err)}
	case answered.HTTPStatusCode()/100 == 2:
		return errors.New("the server's answer is cut off, or is not that of S3")
	}
	r := &refusal{status: answered.HTTPStatusCode(), header: answered.Response.Header}
	var code string
	if errors.As(err, &coded) {
		code = coded.ErrorCode()
	}
	switch {
	case code == "ExpiredToken", code == "InvalidToken", code == "TokenRefreshRequired":
		r.advice = "the AWS session token has expired or is wrong"
	case code == "InvalidAccessKeyId", code == "SignatureDoesNotMatch":
		r.advice = "the AWS access key or its secret is wrong"
	case code == "RequestTimeTooSkewed":
		r.advice = "this machine's clock is wrong"
	case code == "InvalidObjectState":
		r.advice = "it is archived, and must be restored first"
	case code == "AuthorizationHeaderMalformed":
		r.advice = "the bucket may lie in another region; set AWS_REGION"
	case r.status == http.StatusForbidden && b.anonymous:
		r.advice = "it is not public, and no AWS credentials could be had; set AWS_PROFILE or keys, or log in again"
	case r.status == http.StatusForbidden:
		r.advice = "these AWS credentials may not list or read it"
	}
	return r
}

func (b *bucket) listAll(f *folder) error {
	input, seen, keys := &s3.ListObjectsV2Input{Bucket: &b.name, Prefix: &b.prefix}, map[string]bool{}, 0
	for {
		var page *s3.ListObjectsV2Output
		if err := b.client.retry(func() error {
			return b.call(func(in func(*s3.Options)) (err error) {
				page, err = b.api.ListObjectsV2(b.client.ctx, input, in)
				return err
			})
		}); err != nil {
			return err
		}
		for _, item := range page.Contents {
			name, below := strings.CutPrefix(aws.ToString(item.Key), b.prefix)
			if keys++; !below {
				name = "/" + name // which is refused
			}
			if err := f.add(&object{name: name, size: aws.ToInt64(item.Size), version: aws.ToString(item.ETag)}); err != nil {
				return err
			}
		}
		switch token := aws.ToString(page.NextContinuationToken); {
		case page.IsTruncated == nil:
			return errors.New("the server's listing does not say whether it is whole")
		case !*page.IsTruncated && keys == 0:
			return fs.ErrNotExist
		case !*page.IsTruncated:
			return nil
		case token == "" || seen[token] || len(seen) == maxPages:
			return errEndless
		default:
			seen[token], input.ContinuationToken = true, &token
		}
	}
}

func (b *bucket) get(o *object, span string) (*reply, error) {
	input := &s3.GetObjectInput{Bucket: &b.name, Key: aws.String(b.prefix + o.name)}
	if span != "" {
		input.Range = &span
	}
	if strings.Trim(o.version, `"`) != "" {
		input.IfMatch = &o.version
	}
	var got *s3.GetObjectOutput
	if err := b.call(func(in func(*s3.Options)) (err error) {
		got, err = b.api.GetObject(b.client.ctx, input, in)
		return err
	}); err != nil {
		return nil, err
	}
	r := &reply{body: got.Body, total: -1, version: aws.ToString(got.ETag)}
	if got.ContentRange != nil {
		return r, r.place(*got.ContentRange)
	} else if got.ContentLength != nil {
		r.total = *got.ContentLength
	}
	return r, nil
}
