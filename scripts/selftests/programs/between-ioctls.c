// SPDX-License-Identifier: GPL-2.0
/*
 * between-ioctls FILE COMMAND [ARG...]
 *
 * Run COMMAND, and print FILE before each of its ioctls and at its end. That shows every state
 * that its ioctls have led to. Exit with its status.
 */

#include <signal.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "rig.h"

static bool enters_ioctl(pid_t child)
{
	struct __ptrace_syscall_info info;

	require(ptrace(PTRACE_GET_SYSCALL_INFO, child, sizeof(info), &info) > 0, "no system call");

	return info.op == PTRACE_SYSCALL_INFO_ENTRY && info.entry.nr == SYS_ioctl;
}

int main(int argc, char **argv)
{
	pid_t child;
	int status;

	if (argc < 3)
		errx(2, "usage: between-ioctls FILE COMMAND [ARG...]");

	child = fork();
	if (!child) {
		ptrace(PTRACE_TRACEME, 0, NULL, NULL);
		dup2(STDERR_FILENO, STDOUT_FILENO);
		execvp(argv[2], argv + 2);
		err(2, "%s", argv[2]);
	}

	require(waitpid(child, &status, 0) == child, "the command has not started");
	ptrace(PTRACE_SETOPTIONS, child, NULL, PTRACE_O_TRACESYSGOOD);

	while (WIFSTOPPED(status)) {
		if (WSTOPSIG(status) != SIGTRAP) {
			require(WSTOPSIG(status) == (SIGTRAP | 0x80), "the command got a signal");
			if (enters_ioctl(child))
				fputs(get(argv[1]), stdout);
		}
		ptrace(PTRACE_SYSCALL, child, NULL, NULL);
		require(waitpid(child, &status, 0) == child, "the command is lost");
	}
	fputs(get(argv[1]), stdout);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 2;
}
