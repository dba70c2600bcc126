package errwire_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path"
	"reflect"
	"slices"
	"strings"
	"testing"

	"errwire"
	"errwire/testdata/shop"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
)

// The keys are described in test/conformance/README.md.
type suite struct {
	Known []string
	Cases []conformanceCase
}

type conformanceCase struct {
	Name, Message, Refused string
	Code                   int32
	Status                 []struct {
		Base64 []byte
		Times  int
	}
	Answers answers
	Sends   []struct {
		Servers []struct {
			Audience, Service, RequestID string
			MaxBytes                     int
			RelayAll                     bool
			RelayErrors, RelayDomains    []string
		}
		Answers                answers
		TopLevel, Holds, Lacks []string
	}
}

type answers map[string]json.RawMessage

var known = map[string]error{
	"shop.example.com/SOLD_OUT":  &shop.SoldOut{},
	"shop.example.com/ITEM_GONE": &shop.ItemGone{},
	"shop.example.com/DENIED":    &shop.Denied{},
	"db.example.com/NO_ROW":      &shop.NoRow{},
	"errwire/NOT_VALID":          &shop.NotValid{},
}

func readSuite(t testing.TB) (s suite) {
	data, err := os.ReadFile("../../test/conformance/cases.json")
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (c conformanceCase) bytes() (all []byte) {
	for _, run := range c.Status {
		all = append(all, bytes.Repeat(run.Base64, run.Times)...)
	}
	return all
}

// receive is a client's error for these trailers. grpc-go leaves out a status that it cannot parse.
func receive(code int32, message string, details []byte) error {
	st := &spb.Status{}
	if proto.Unmarshal(details, st) != nil {
		st.Reset()
	}
	st.Code, st.Message = code, message
	return errwire.FromError(status.ErrorProto(st))
}

func TestConformance(t *testing.T) {
	s := readSuite(t)
	for _, c := range s.Cases {
		t.Run(c.Name, func(t *testing.T) {
			details := c.bytes()
			if testing.Short() && len(details) > 100_000 {
				t.Skip("large")
			}
			received := receive(c.Code, c.Message, details)
			s.check(t, received, c.Answers)
			if c.Refused == "envelope" && !errwire.IsTruncated(received) {
				t.Error("the envelope was not refused")
			}
			for _, send := range c.Sends {
				err := received
				var sent *spb.Status
				for _, server := range send.Servers {
					options := errwire.Options{Service: server.Service, MaxBytes: server.MaxBytes}
					options.Relay = errwire.Relay{All: server.RelayAll, Domains: server.RelayDomains}
					for _, name := range server.RelayErrors {
						options.Relay.Errors = append(options.Relay.Errors, known[name])
					}
					if server.Audience == "internal" {
						options.Audience = errwire.Internal
					}
					if server.RequestID != "" {
						options.RequestID = func(context.Context) string { return server.RequestID }
					}
					sent = answer(options, err)
					if size := blockSize(sent); size > cmp.Or(server.MaxBytes, 4096) {
						t.Errorf("%+v sent %d bytes", server, size)
					}
					err = errwire.FromError(status.ErrorProto(sent))
				}
				t.Run(fmt.Sprint(send.Servers), func(t *testing.T) {
					s.check(t, err, send.Answers)
					if send.TopLevel != nil && !slices.Equal(typesIn(sent), send.TopLevel) {
						t.Errorf("details = %v, want %v", typesIn(sent), send.TopLevel)
					}
					wantTexts(t, string(marshal(sent)), send.Holds, send.Lacks)
				})
			}
		})
	}
}

func (s suite) check(t *testing.T, err error, want answers) {
	t.Helper()
	for question, raw := range want {
		got := s.ask(err, question, raw)
		expected := reflect.New(reflect.TypeOf(got))
		if err := json.Unmarshal(raw, expected.Interface()); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got, expected.Elem().Interface()) {
			t.Errorf("%s = %.500s, want %.500s", question, fmt.Sprint(got), raw)
		}
	}
}

func (s suite) ask(err error, question string, want json.RawMessage) any {
	switch question {
	case "code":
		return int(status.Code(err))
	case "message":
		return errwire.Message(err)
	case "httpStatus":
		return errwire.HTTPStatus(err)
	case "truncated":
		return errwire.IsTruncated(err)
	case "is":
		return slices.DeleteFunc(slices.Clone(s.Known), func(name string) bool { return !errors.Is(err, known[name]) })
	case "identities":
		return errwire.Identities(err)
	case "details":
		return errwire.DetailTypes(err)
	case "userMessage":
		return errwire.UserMessage(err)
	case "retryAfterMs":
		if delay, ok := errwire.RetryAfter(err); ok {
			return new(delay.Milliseconds())
		}
		return (*int64)(nil)
	case "frames":
		return errwire.Frames(err)
	case "printed":
		texts := []string{}
		_ = json.Unmarshal(want, &texts) // check reports a failure.
		printed := errwire.Format(err)
		return slices.DeleteFunc(texts, func(text string) bool { return !strings.Contains(printed, text) })
	}
	panic("unknown question " + question)
}

func typesIn(st *spb.Status) (names []string) {
	for _, detail := range st.Details {
		names = append(names, path.Base(detail.TypeUrl))
	}
	return names
}
