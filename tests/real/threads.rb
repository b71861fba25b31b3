# Threads on a bounded queue, ractors, and a thread in a forked child.
jobs = SizedQueue.new(4)
lock = Mutex.new
total = 0
workers = Array.new(4) do
  Thread.new do
    while (job = jobs.pop)
      lock.synchronize { total += job }
    end
  end
end
[*0...3000, *[nil] * 4].each { |job| jobs << job }
workers.each(&:join)
ractors = Array.new(3) { |i| Ractor.new(i) { |factor| (1..200_000).sum { |x| (x * factor).to_s.size } } }
p total, ractors.map(&:take)
$stdout.flush
Process.wait(fork { Thread.new { puts "child" }.join })
