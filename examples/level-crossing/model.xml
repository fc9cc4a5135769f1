<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>const int TRACKS = 2;
typedef int[0,TRACKS-1] track_t;
chan approach[TRACKS], leave[TRACKS];
chan lowered, raised;</declaration>
  <template>
    <name>Train</name>
    <parameter>const track_t track</parameter>
    <declaration>clock t;</declaration>
    <location id="far" x="0" y="0">
      <name x="-17" y="-34">Far</name>
    </location>
    <location id="near" x="272" y="0">
      <name x="255" y="-34">Near</name>
    </location>
    <location id="crossing" x="136" y="170">
      <name x="102" y="187">Crossing</name>
    </location>
    <init ref="far"/>
    <transition>
      <source ref="far"/>
      <target ref="near"/>
      <label kind="synchronisation" x="76" y="-42">approach[track]!</label>
      <label kind="assignment" x="119" y="-25">t = 0</label>
    </transition>
    <transition>
      <source ref="near"/>
      <target ref="crossing"/>
      <label kind="guard" x="221" y="85">t &gt;= 10</label>
    </transition>
    <transition>
      <source ref="crossing"/>
      <target ref="far"/>
      <label kind="guard" x="-8" y="76">t &gt;= 15</label>
      <label kind="synchronisation" x="-25" y="93">leave[track]!</label>
    </transition>
  </template>
  <template>
    <name>Barrier</name>
    <declaration>clock x;
int[0,TRACKS] trains = 0;</declaration>
    <location id="up" x="0" y="0">
      <name x="-8" y="-34">Up</name>
    </location>
    <location id="lowering" x="374" y="0">
      <name x="391" y="8">Lowering</name>
      <label kind="invariant" x="391" y="25">x &lt;= 8</label>
    </location>
    <location id="down" x="374" y="238">
      <name x="391" y="204">Down</name>
    </location>
    <location id="rising" x="0" y="238">
      <name x="-68" y="229">Rising</name>
      <label kind="invariant" x="-68" y="246">x &lt;= 6</label>
    </location>
    <init ref="up"/>
    <transition>
      <source ref="up"/>
      <target ref="lowering"/>
      <label kind="select" x="119" y="-59">i : track_t</label>
      <label kind="synchronisation" x="119" y="-42">approach[i]?</label>
      <label kind="assignment" x="119" y="-25">trains = 1, x = 0</label>
    </transition>
    <transition>
      <source ref="lowering"/>
      <target ref="lowering"/>
      <label kind="select" x="450" y="-85">i : track_t</label>
      <label kind="guard" x="450" y="-68">trains &lt; TRACKS</label>
      <label kind="synchronisation" x="450" y="-51">approach[i]?</label>
      <label kind="assignment" x="450" y="-34">trains++</label>
      <nail x="391" y="-68"/>
      <nail x="442" y="-25"/>
    </transition>
    <transition>
      <source ref="lowering"/>
      <target ref="down"/>
      <label kind="guard" x="382" y="102">x &gt;= 5</label>
      <label kind="synchronisation" x="382" y="119">lowered!</label>
    </transition>
    <transition>
      <source ref="down"/>
      <target ref="down"/>
      <label kind="select" x="467" y="212">i : track_t</label>
      <label kind="guard" x="467" y="229">trains &lt; TRACKS</label>
      <label kind="synchronisation" x="467" y="246">approach[i]?</label>
      <label kind="assignment" x="467" y="263">trains++</label>
      <nail x="459" y="229"/>
      <nail x="450" y="280"/>
    </transition>
    <transition>
      <source ref="down"/>
      <target ref="down"/>
      <label kind="select" x="340" y="323">i : track_t</label>
      <label kind="guard" x="340" y="340">trains &gt; 1</label>
      <label kind="synchronisation" x="340" y="357">leave[i]?</label>
      <label kind="assignment" x="340" y="374">trains--</label>
      <nail x="399" y="314"/>
      <nail x="348" y="314"/>
    </transition>
    <transition>
      <source ref="down"/>
      <target ref="rising"/>
      <label kind="select" x="119" y="246">i : track_t</label>
      <label kind="guard" x="119" y="263">trains == 1</label>
      <label kind="synchronisation" x="119" y="280">leave[i]?</label>
      <label kind="assignment" x="119" y="297">trains = 0, x = 0</label>
    </transition>
    <transition>
      <source ref="rising"/>
      <target ref="lowering"/>
      <label kind="select" x="204" y="119">i : track_t</label>
      <label kind="synchronisation" x="204" y="136">approach[i]?</label>
      <label kind="assignment" x="204" y="153">trains = 1, x = 0</label>
    </transition>
    <transition>
      <source ref="rising"/>
      <target ref="up"/>
      <label kind="guard" x="-59" y="102">x &gt;= 4</label>
      <label kind="synchronisation" x="-59" y="119">raised!</label>
    </transition>
  </template>
  <system>system Train, Barrier;</system>
</nta>
