package errwire

import (
	"path"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// A frame is one call in a stack. Go knows no columns, and sends 1.
type frame struct {
	function, file string
	line, column   uint32
}

// framesByPC is bounded by the size of the program. It holds nil for a frame that ends a stack.
var framesByPC sync.Map

var build = sync.OnceValue(func() *debug.BuildInfo {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info
	}
	return &debug.BuildInfo{}
})

var ownFolder = sync.OnceValue(func() string {
	_, file, _, _ := runtime.Caller(0)
	return path.Dir(file) + "/"
})

// framesAt resolves a stack, down to where the runtime or an interceptor of this module called it.
func framesAt(stack []uintptr) []frame {
	frames := make([]frame, 0, len(stack))
	for _, pc := range stack {
		known, ok := framesByPC.Load(pc)
		if !ok {
			known = resolve(pc)
			framesByPC.Store(pc, known)
		}
		f := known.(*frame)
		if f == nil {
			break
		}
		frames = append(frames, *f)
	}
	return frames
}

func resolve(pc uintptr) *frame {
	f, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	inModule := strings.HasPrefix(f.File, ownFolder()) && !strings.HasSuffix(f.File, "_test.go")
	if inModule || f.Function == "runtime.main" || f.Function == "runtime.goexit" {
		return nil
	}
	return new(newFrame(f.Function, path.Base(f.File), f.Line))
}

// newFrame makes a path that says nothing of the machine: within the main module it is relative,
// and elsewhere it starts with the package's import path.
func newFrame(function, file string, line int) frame {
	folder, name := path.Split(function)
	last, _, _ := strings.Cut(name, ".")
	pkg := folder + strings.TrimSuffix(strings.ReplaceAll(last, "%2e", "."), "_test")
	if pkg == "main" {
		pkg = strings.TrimPrefix(build().Path, "command-line-arguments")
	}
	return frame{name, strings.TrimPrefix(path.Join(pkg, file), build().Main.Path+"/"), uint32(line), 1}
}

// foreignFrames reads the stack of an error from pkg/errors or cockroachdb/errors, or the location
// of one from juju/errors, which names no file.
func foreignFrames(err error) []frame {
	if located, ok := err.(interface{ Location() (string, int) }); ok {
		function, line := located.Location()
		if line == 0 {
			return nil
		}
		return []frame{newFrame(function, "", line)}
	}
	// Each library has a type of its own for a []uintptr.
	method := reflect.ValueOf(err).MethodByName("StackTrace")
	if !method.IsValid() {
		return nil
	}
	t := method.Type()
	if t.NumIn() != 0 || t.NumOut() != 1 || t.Out(0).Kind() != reflect.Slice || t.Out(0).Elem().Kind() != reflect.Uintptr {
		return nil
	}
	var stack []uintptr
	for _, pc := range method.Call(nil)[0].Seq2() {
		stack = append(stack, uintptr(pc.Uint()))
	}
	return framesAt(stack)
}
