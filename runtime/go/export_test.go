package errwire

import "fmt"

// What the conformance cases ask beyond the package's API.

type Claimed struct {
	Name   string
	Fields map[string]string
}

func Identities(err error) []Claimed {
	all := []Claimed{}
	for _, n := range visibleIn(err) {
		for _, c := range n.claims {
			fields := map[string]string{}
			for name, value := range c.metadata() {
				fields[name] = value
			}
			all = append(all, Claimed{c.Domain + "/" + c.Reason, fields})
		}
	}
	return all
}

func DetailTypes(err error) []string {
	names := []string{}
	for _, n := range visibleIn(err) {
		for _, detail := range n.details {
			names = append(names, typeName(detail))
		}
	}
	return names
}

func Frames(err error) []string {
	places := []string{}
	for n := range visibleIn(err)[0].walk((*node).edges) {
		for _, f := range n.frames {
			places = append(places, fmt.Sprint(f.file, ":", f.line))
		}
	}
	return places
}

func Message(err error) string {
	return visibleIn(err)[0].message()
}
