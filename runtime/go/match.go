package errwire

import (
	"errors"
	"iter"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
)

// A decoder is a message that declares an error, generated with the plugin's runtime option or without.
type decoder interface {
	ErrwireDecode(*errdetails.ErrorInfo) error
}

type catalog struct {
	messages int // in the registry, when decoders were taken from it
	decoders []decoder
}

var lastCatalog atomic.Pointer[catalog]

// decoders returns the program's declared errors. It looks again if packages have been loaded since.
func decoders() []decoder {
	messages := protoregistry.GlobalTypes.NumMessages()
	if c := lastCatalog.Load(); c != nil && c.messages == messages {
		return c.decoders
	}
	// The registry is locked during the range, and making a zero value may need it.
	var types []protoreflect.MessageType
	protoregistry.GlobalTypes.RangeMessages(func(t protoreflect.MessageType) bool {
		types = append(types, t)
		return true
	})
	c := &catalog{messages: messages}
	for _, t := range types {
		if d, ok := t.Zero().Interface().(decoder); ok {
			c.decoders = append(c.decoders, d)
		}
	}
	lastCatalog.Store(c)
	return c.decoders
}

// decode yields the program's errors that the claim stands for, nearest first, with these fields.
func (c *claim) decode(metadata map[string]string) iter.Seq[error] {
	return func(yield func(error) bool) {
		info := &errdetails.ErrorInfo{Metadata: metadata}
		all := decoders()
		for _, id := range c.names() {
			info.Domain, info.Reason = id.Domain, id.Reason
			for _, d := range all {
				if err := d.ErrwireDecode(info); err != nil && !yield(err) {
					return
				}
			}
		}
	}
}

func (c *claim) isAny(targets ...error) bool {
	if len(targets) == 0 {
		return false
	}
	for _, target := range targets {
		if target, ok := target.(declared); ok {
			if d, _ := target.ErrwireDeclaration(); d.Identity == c.Identity {
				return true
			}
		}
	}
	// This program may know aliases and ancestors that the sender does not.
	for err := range c.decode(nil) {
		if slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) }) {
			return true
		}
	}
	return false
}

var ancestorsByType sync.Map

// ancestorsOf finds the ancestors of an error that was generated without the runtime option. Only
// its Is method knows them.
func ancestorsOf(err error) []Identity {
	t := reflect.TypeOf(err)
	if known, ok := ancestorsByType.Load(t); ok {
		return known.([]Identity)
	}
	var ancestors []Identity
	self, _ := err.(interface{ Is(error) bool })
	for _, d := range decoders() {
		if other, ok := d.(statusError); ok && self != nil && reflect.TypeOf(d) != t && self.Is(other) {
			ancestors = append(ancestors, readStatus(other.GRPCStatus().Proto()).claims[0].Identity)
		}
	}
	ancestorsByType.Store(t, slices.Clip(ancestors))
	return ancestors
}
