package errwire

import (
	"errors"
	"fmt"
	"reflect"
	"sync"

	"errwire/internal/adapter"

	"google.golang.org/grpc/status"
)

// A statusError is what grpc-go takes for an error with a status.
type statusError interface {
	error
	GRPCStatus() *status.Status
}

// FromError returns the error of a call in a form that [errors.Is] and [errors.As] match with every
// declared error in its chain, that %+v prints as [Format] does, and that a server knows to be
// another service's. Its text and its status stay the same. Any other error, io.EOF too, is
// returned as it is.
//
// The client interceptors do this for every call.
func FromError(err error) error {
	for e := err; e != nil; e = errors.Unwrap(e) {
		switch e := e.(type) {
		case *received, declared, decoder:
			return err
		case statusError:
			if st := e.GRPCStatus(); st.Code() != 0 {
				return &received{err: err, carrier: e, status: st}
			}
		default:
			if foreign, ok := adapter.Read(e); ok {
				return &received{err: err, carrier: e, status: status.FromProto(foreign.Status)}
			}
		}
	}
	return err
}

// A received error came out of a client. Its status is read only when somebody asks.
type received struct {
	err     error // as the client gave it
	carrier error // the one in err's chain that holds the status
	status  *status.Status

	once sync.Once
	root *node
}

func (r *received) Error() string                 { return r.err.Error() }
func (r *received) Unwrap() error                 { return r.err }
func (r *received) GRPCStatus() *status.Status    { return r.status }
func (r *received) Format(f fmt.State, verb rune) { formatError(f, verb, r) }

func (r *received) tree() *node {
	r.once.Do(func() { r.root = readStatus(r.status.Proto()) })
	return r.root
}

func (r *received) Is(target error) bool {
	_, mayBeDeclared := target.(statusError)
	return mayBeDeclared && firstClaim(r.tree().visible(), func(c *claim) bool { return c.isAny(target) }) != nil
}

func (r *received) As(target any) bool {
	place := reflect.ValueOf(target).Elem()
	if _, mayBeDeclared := place.Interface().(statusError); !mayBeDeclared && place.Kind() != reflect.Interface {
		return false
	}
	for _, n := range r.tree().visible() {
		for i := range n.claims {
			c := &n.claims[i]
			for err := range c.decode(c.metadata()) {
				if errors.As(err, target) {
					rememberSender(fieldsOf(place.Interface()), n)
					return true
				}
			}
		}
	}
	return false
}
