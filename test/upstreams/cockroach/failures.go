package main

import (
	"context"
	stderrors "errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/cockroachdb/errors"
	"github.com/cockroachdb/errors/barriers"
	"github.com/cockroachdb/errors/extgrpc"
	"github.com/cockroachdb/errors/exthttp"
	"github.com/cockroachdb/logtags"
	pkgerrors "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

var (
	errNoAccount = errors.New("no such account")
	errFrozen    = errors.New("account is frozen")
)

func notFound(err error) error {
	return extgrpc.WrapWithGrpcCode(err, codes.NotFound)
}

func loadAccount(id int) error {
	return errors.Wrapf(errNoAccount, "loading account %d", id)
}

var failures = map[string]func() error{
	"sentinel": func() error { return notFound(errNoAccount) },
	"handled":  func() error { return notFound(errors.Handled(errNoAccount)) },
	"reworded": func() error {
		return barriers.HandledWithMessagef(loadAccount(7), "cannot bill %s", "alice")
	},
	"wrapped": func() error {
		return notFound(errors.WithHint(errors.Wrap(loadAccount(7), "billing"), "ask shard 7's owner"))
	},
	"repeated": func() error { return fmt.Errorf("retry: %w", fmt.Errorf("retry: %w", stderrors.New("retry"))) },
	"infix":    func() error { return errors.Newf("shard 7 (%w) gave up", errNoAccount) },
	"suffix":   func() error { return fmt.Errorf("%w, in shard 7", errNoAccount) },
	"joined":   func() error { return errors.Wrap(errors.Join(errFrozen, loadAccount(7)), "closing") },
	"std joined": func() error {
		return stderrors.Join(errFrozen, errNoAccount)
	},
	"two wrapped": func() error { return fmt.Errorf("both %w and %w", errFrozen, errNoAccount) },
	"marked":      func() error { return errors.Mark(errors.New("row 7 is locked"), errFrozen) },
	"secondary":   func() error { return errors.WithSecondaryError(errFrozen, loadAccount(7)) },
	"annotated": func() error {
		ctx := logtags.AddTag(context.Background(), "shard", 7)
		err := errors.WithDetail(errors.WithContextTags(errFrozen, ctx), "since Monday")
		return exthttp.WrapWithHTTPCode(err, 423)
	},
	"pkg/errors": func() error { return pkgerrors.Wrap(pkgerrors.New("disk is full"), "saving") },
	"not utf-8":  func() error { return errors.WithSecondaryError(errFrozen, fmt.Errorf("key \xff is bad")) },
	"deep": func() error {
		err := errNoAccount
		for i := 0; i < 150; i++ {
			err = fmt.Errorf("%d: %w", i, err)
		}
		return err
	},
	"status": func() error { return status.Error(codes.Aborted, "try again") },
	"wrapped status": func() error {
		return errors.Wrap(status.Error(codes.Aborted, "try again"), "committing")
	},

	"deadline":    func() error { return errors.Wrap(context.DeadlineExceeded, "querying") },
	"io deadline": func() error { return errors.Wrap(os.ErrDeadlineExceeded, "reading") },
	"canceled":    func() error { return errors.Wrap(context.Canceled, "querying") },
	"not exist":   func() error { return errors.Wrap(fs.ErrNotExist, "opening") },
	"exist":       func() error { return errors.Wrap(fs.ErrExist, "creating") },
	"permission":  func() error { return errors.Wrap(fs.ErrPermission, "opening") },
	"invalid":     func() error { return errors.Wrap(fs.ErrInvalid, "opening") },
	"unsupported": func() error { return errors.Wrap(stderrors.ErrUnsupported, "linking") },
	"unimplemented": func() error {
		return errors.UnimplementedError(errors.IssueLink{}, "no arrays yet")
	},
	"enoent": func() error {
		_, err := os.Open("/no/such/file")
		return err
	},
	"eacces":           func() error { return syscall.EACCES },
	"eexist":           func() error { return syscall.EEXIST },
	"etimedout":        func() error { return syscall.ETIMEDOUT },
	"marked not exist": func() error { return errors.Mark(errors.New("no row"), fs.ErrNotExist) },
	"handled deadline": func() error { return errors.Handled(context.DeadlineExceeded) },
	"same words":       func() error { return errors.New("file does not exist") },
}
