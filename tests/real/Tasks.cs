// The thread pool, monitors, and a collector that stops the world with signals.
using System;
using System.Linq;
using System.Threading.Tasks;

class Tasks {
    static void Main() {
        long total = 0;
        var gate = new object();
        Parallel.For(0, 20000, i => {
            var garbage = new int[200];
            lock (gate)
                total += i + garbage.Length;
        });
        var tasks = Enumerable.Range(0, 8).Select(i => Task.Run(() => { GC.Collect(); return i; })).ToArray();
        Console.WriteLine(total + tasks.Sum(task => task.Result));
    }
}
