package errwire

import (
	"reflect"
	"runtime"
	"sync"
	"weak"
)

// errors.As gives a received error as a generated struct, which has no room for where it came
// from. That is kept here, by the struct's address and for as long as the struct lives.
var senders sync.Map // uintptr to *sender

type sender struct {
	address uintptr
	owner   weak.Pointer[byte] // tells the struct from a later one at its address
	node    *node
}

// rememberSender notes that the new struct at pointer stands for a received node.
func rememberSender(pointer any, n *node) {
	v := reflect.ValueOf(pointer)
	if v.Kind() != reflect.Pointer {
		return
	}
	owner := (*byte)(v.UnsafePointer())
	s := &sender{v.Pointer(), weak.Make(owner), n}
	senders.Store(s.address, s)
	runtime.AddCleanup(owner, func(s *sender) { senders.CompareAndDelete(s.address, s) }, s)
}

// senderOf returns nil for a struct that was made in this process.
func senderOf(pointer any) *node {
	v := reflect.ValueOf(pointer)
	if v.Kind() != reflect.Pointer {
		return nil
	}
	if s, ok := senders.Load(v.Pointer()); ok && s.(*sender).owner.Value() != nil {
		return s.(*sender).node
	}
	return nil
}

// fieldsOf returns the struct that stands for err in senders.
func fieldsOf(err any) any {
	if d, ok := err.(declared); ok {
		_, m := d.ErrwireDeclaration()
		return m
	}
	return err
}
